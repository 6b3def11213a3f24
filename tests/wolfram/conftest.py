"""Fixtures for the language tests.

A module may list `EXAMPLES`, one a line, as `source ==> InputForm of the result`. A result that
begins with `warns:` or `fails:` is part of the message that is expected instead.
"""

from collections.abc import Callable

import pytest

from frcore.errors import FrcoreError, Report
from frcore.wolfram import Evaluator, input_form


def pytest_generate_tests(metafunc: pytest.Metafunc) -> None:
    if "example" in metafunc.fixturenames:
        lines = [line for line in metafunc.module.EXAMPLES.splitlines() if line]
        metafunc.parametrize("example", lines, ids=[line.partition(" ==> ")[0] for line in lines])


@pytest.fixture
def ev() -> Evaluator:
    return Evaluator(Report())


@pytest.fixture
def run(ev: Evaluator) -> Callable[[str], str]:
    return lambda source: input_form(ev.run(source))


@pytest.fixture
def check(ev: Evaluator) -> Callable[[str], None]:
    def check_example(example: str) -> None:
        source, expected = example.split(" ==> ")
        if expected.startswith("fails: "):
            with pytest.raises(FrcoreError) as caught:
                ev.run(source)
            assert expected[7:] in str(caught.value)
            assert caught.value.diagnostics[0].location
            return
        result = input_form(ev.run(source))
        warnings = "\n".join(map(str, ev.report.warnings))
        if expected.startswith("warns: "):
            assert expected[7:] in warnings
        else:
            assert (result, warnings) == (expected, "")

    return check_example
