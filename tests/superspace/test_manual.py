import re
from pathlib import Path

from frcore import Report, Session

PAGE = Path(__file__).parents[2] / "docs" / "supersymmetry.md"


def test_the_example_exports_the_wess_zumino_model(tmp_path, monkeypatch):
    model, script = re.findall(r"```mathematica\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    Path("wz.fr").write_text(model)
    Path("wz.m").write_text(script)
    session = Session(report := Report())
    session.run_script("wz.m")
    assert Path("WZ_UFO/vertices.py").read_text().count("Vertex(") == 5
    assert not report.warnings
    textbook = """-m y/2 (z^2 zbar + z zbar^2) - y^2/4 z^2 zbar^2
                  - y/2 (z chibar.ProjM.chi + zbar chibar.ProjP.chi)"""
    assert not session.feynman_rules(f"Lag - ({textbook})")
