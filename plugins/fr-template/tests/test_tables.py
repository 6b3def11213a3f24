import math

import pytest

import frcore


@pytest.fixture
def qcd():
    session = frcore.Session()
    session.load("QCD")
    return session


def test_the_tables_of_qcd(qcd, tmp_path):
    qcd.export("template", "LQCD", tmp_path, show_values=True)
    assert "t | t~ | 6 | F | 3 | 0 | MT | WT\n" in (tmp_path / "particles.txt").read_text()
    assert "aS = 0.118  # SMINPUTS 3" in (tmp_path / "external.txt").read_text()
    (coupling,) = (line for line in (tmp_path / "internal.txt").read_text().splitlines() if line.startswith("G = "))
    assert float(coupling.partition("#")[2]) == pytest.approx(math.sqrt(4 * math.pi * 0.118))
    assert "t~ t g\n    i*G | QCD=1 | T[Gluon3,Colour1,Colour2] | " in (tmp_path / "vertices.txt").read_text()


def test_a_slip_in_the_values_is_named_by_its_line(qcd, tmp_path):
    (tmp_path / "external.txt").write_text("# format 1\naS = 0.2\nMT = heavy\n")
    with pytest.raises(frcore.FrcoreError, match=r"external\.txt:3: error: expected"):
        qcd.registry.read_ext_params("template", qcd.model, tmp_path)


def test_spin_2_is_refused(qcd, tmp_path):
    (tmp_path / "graviton.fr").write_text("M$ClassesDescription = {T[1] == {ClassName -> h, SelfConjugate -> True}};")
    qcd.load("QCD", tmp_path / "graviton.fr")
    with pytest.raises(frcore.FrcoreError, match=r"graviton\.fr:1: error: h has spin 2"):
        qcd.export("template", "LQCD", tmp_path / "tables")
