"""Files given in the wrong place, or by nearly the right name."""

from pathlib import Path

import pytest


@pytest.mark.parametrize(
    ("files", "name"), [(["sm"], "SM"), (["SM.fr"], "SM"), (["SM", "--restrict", "massless"], "Massless")]
)
def test_a_near_miss_of_a_bundled_name_gets_the_name(frcore, files, name):
    status, _, err = frcore("rules", *files, "-L", "LSM")
    assert status == 1
    assert f"The bundled one is called {name}." in err


def test_a_model_given_twice(frcore):
    assert frcore("rules", "scalar.fr", "scalar.fr", "-L", "L") == (
        1,
        "",
        "error: the model scalar.fr is given twice\n",
    )


def test_rules_do_not_overwrite_a_model(frcore):
    before = Path("scalar.fr").read_text()
    assert frcore("rules", "scalar.fr", "-L", "L", "-o", "scalar.fr").status == 1
    assert Path("scalar.fr").read_text() == before


def test_a_model_run_as_a_script(frcore):
    assert "looks like a model" in frcore("run", "scalar.fr").err
