import subprocess
import sys

import pytest

import frcore


@pytest.mark.parametrize("name", frcore.__all__)
def test_every_public_name_loads(name: str) -> None:
    assert getattr(frcore, name) is not None


def test_the_list_of_public_names_is_complete() -> None:
    assert sorted(frcore.__all__) == sorted(" ".join(frcore._MODULES.values()).split())


def test_importing_the_package_loads_nothing_else() -> None:
    code = "import sys, frcore; print([m for m in sys.modules if m.startswith(('frcore.', 'sympy', 'jinja2'))])"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"
