import shlex
from pathlib import Path

import pytest


def written(name):
    return Path("Scalar_Template", name).read_text()


def test_an_export_says_one_line(export):
    assert export() == (0, "template: wrote 2 vertices to Scalar_Template\n", "")
    assert "24*i*lam" in written("vertices.txt")


@pytest.mark.parametrize(
    ("words", "lagrangian", "count"),
    [
        (["--set", "Cubic=False"], "L", "1 vertex"),
        (["--preset", "Quintic=True"], "LEarly", "3 vertices"),
        (["--max-particles", "3"], "L", "1 vertex"),
        (["-L", "lam phi^6"], "L", "3 vertices"),
        (["--set", "x=0"], "L + x lam phi^6", "2 vertices"),
    ],
)
def test_options_choose_the_vertices(export, words, lagrangian, count):
    assert export(*words, "--strict", "-o", "out", lagrangian=lagrangian).out == f"template: wrote {count} to out\n"


@pytest.mark.parametrize(
    ("text", "value"), [("0", 0.0), ("1e-3", 0.001), ("2.5E+1", 25.0), ("1/4", 0.25), ("2*^2", 200.0)]
)
def test_setting_a_parameter_changes_its_value_and_no_vertex(export, text, value):
    assert export("--set", f"lam={text}", "--set", "mass=12").status == 0
    assert f"lam = {value} " in written("external.txt")
    assert "mass = 12.0 " in written("external.txt")
    assert "24*i*lam" in written("vertices.txt")


def test_set_comes_after_the_card(export):
    Path("card.dat").write_text("Block NEW\n 1 0.125\nBlock MASS\n 99 77\n")
    assert export("--set", "mass=12", "--card", "card.dat").err == ""
    assert "lam = 0.125 " in written("external.txt")
    assert "mass = 12.0 " in written("external.txt")


def test_a_restriction_and_an_option_of_the_target(export):
    Path("quartic.rst").write_text("M$Restrictions = {twice -> 0}")
    assert "1 vertex" in export("--restrict", "quartic.rst", "--option", "ShowValues=true").out
    assert "# 0+12j" in written("vertices.txt")


def test_a_switch_that_comes_too_late_gets_a_warning(export):
    lenient, strict = (export("--set", "Cubic=False", *more, lagrangian="LEarly") for more in ([], ["--strict"]))
    assert (lenient.status, strict.status) == (0, 1)
    assert "warning: --set Cubic changes nothing" in lenient.err
    assert "error: --set Cubic changes nothing" in strict.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--set twice=3", "scalar.fr:5: error: twice is internal: it follows from 2*lam"),
        ("--set phi=0", "the model declares it"),
        ("--set lam=I", "needs a real number"),
        ("--set lam=(", "--set:1: error"),
        ("--set Cubik=False", "Did you mean Cubic?"),
        ("--set Cubic=false", "needs True or False"),
        ("--set Cubic=0", "needs True or False"),
        ("--set I=2", "cannot assign to I"),
        ("--preset Cubic=False", "scalar.fr:7: error: the model assigns Cubic itself"),
        ("--preset mass=20", "Use --set"),
        ("--preset Quintik=True", "never uses"),
        ("--restrict nothing.rst", "cannot find the file nothing.rst"),
        ("--card nothing.dat", "nothing.dat does not exist"),
        ("--option show_value=True", "Did you mean show_values?"),
        ("--limit term=5", "Did you mean terms?"),
        ("--limit terms=many", "positive whole number"),
        ("--limit file_bytes=100", "100 bytes"),
        ("--limit terms=10 -L Range[20]", "--limit terms=NUMBER"),
        ("--max-particles 2", "at least 3"),
        ("-L LNew", "the Lagrangian LNew is not defined"),
        ("--strict -L 'L L'", "Is a + missing?"),
        ("-L L+(", "-L:1: error"),
        ("-L (-L)", "gives no vertex"),
        ("-o scalar.fr", "is a file"),
    ],
)
def test_bad_input_gets_a_message_and_writes_nothing(export, words, message):
    status, out, err = export(*shlex.split(words))
    assert (status, out) == (1, "")
    assert message in err
    assert [path.name for path in Path().iterdir()] == ["scalar.fr"]


def test_a_missing_file_a_syntax_error_and_a_wrong_target(frcore):
    Path("broken.fr").write_text("x = 1;\ny = {1, 2];\n")
    assert "cannot find the file SM.fr" in frcore("export", "template", "SM.fr", "-L", "LSM").err
    assert "broken.fr:2: error" in frcore("export", "template", "broken.fr", "-L", "L").err
    assert "Did you mean madgraph?" in frcore("export", "madgrap", "SM", "-L", "LSM").err
