from pathlib import Path

import pytest

WRITE = 'WriteTemplateOutput[L, Output -> "out"]'


@pytest.fixture
def run(frcore):
    """Runs a script that lies in the folder `scripts`, beside scalar.fr."""
    Path("scripts").mkdir()
    Path("scalar.fr").rename("scripts/scalar.fr")

    def run_script(*lines):
        Path("scripts/export.m").write_text("\n".join(lines))
        return frcore("run", "scripts/export.m", "--strict")

    return run_script


def test_a_script_finds_files_beside_itself_and_writes_in_the_current_folder(run):
    assert run('LoadModel["scalar.fr"]', 'Print["hello"]', WRITE) == (
        0,
        "hello\ntemplate: wrote 2 vertices to out\n",
        "",
    )
    assert Path("out/vertices.txt").exists()


def test_the_notebook_directory_is_that_of_the_script(run):
    assert run("SetDirectory[NotebookDirectory[]]", 'LoadModel["scalar.fr"]', WRITE).status == 0
    assert Path("scripts/out/vertices.txt").exists()


def test_the_working_folder_comes_before_that_of_the_script(run):
    Path("other").mkdir()
    Path("other/scalar.fr").write_text(Path("scripts/scalar.fr").read_text() + "Cubic = False;")
    assert "1 vertex to other/out" in run('SetDirectory["other"]', 'LoadModel["scalar.fr"]', WRITE).out


@pytest.mark.parametrize("home", ["/no/such/feynrules", "~/no-such-feynrules", r"C:\\FeynRules"])
def test_the_preamble_of_another_machine(run, home):
    status, out, err = run(
        "$OldDir = Directory[];",
        f'$FeynRulesPath = SetDirectory["{home}"];',
        "<< FeynRules`",
        "FR$Parallel = False;",
        'SetDirectory[$FeynRulesPath <> "/Models/Scalar"];',
        'LoadModel[$FeynRulesPath <> "/Models/Scalar/scalar.fr"];',
        WRITE,
    )
    assert (status, out) == (0, "template: wrote 2 vertices to out\n")
    assert "scripts/scalar.fr is loaded in its place" in err


def test_a_bundled_file_stands_in_only_with_a_note(run):
    status, _, err = run('LoadModel["SM.fr"]', 'LoadRestriction["Massless.rst"]')
    assert status == 0
    assert "the bundled SM.fr is loaded" in err
    assert "the bundled Massless.rst is loaded" in err
    assert run('LoadModel["SM"]').err == ""


@pytest.mark.parametrize("name", ["scripts/SM.fr", "typo/SM.fr", "sm.fr"])
def test_nothing_stands_in_for_a_slip(run, name):
    status, _, err = run(f'LoadModel["{name}"]')
    assert status == 1
    assert f"export.m:1: error: cannot find the file {name}" in err


def test_a_misspelt_folder_is_a_warning(run):
    assert 'export.m:1: error: there is no folder "scrips"' in run('SetDirectory["scrips"]').err


def test_an_export_before_a_failure_is_still_reported(run):
    status, out, err = run('LoadModel["scalar.fr"]', WRITE, "WriteTemplateOutput[LNew]")
    assert (status, out) == (1, "template: wrote 2 vertices to out\n")
    assert "export.m:3: error: the Lagrangian LNew is not defined" in err
