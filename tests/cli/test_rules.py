import json
import subprocess
import sys

import pytest

QCD = ("rules", "QCD", "-L", "LQCD")


def test_a_vertex_is_printed_with_its_legs_and_orders(frcore):
    outcome = frcore("rules", "scalar.fr", "-L", "lam phi^4")
    assert outcome == (0, "phi(1) phi(2) phi(3) phi(4)\n    (24*I*lam)  {NP=1}\n", "1 vertex\n")


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ("", ["qbar q G", "ηbar η G", "G G G", "G G G G"]),
        ("--max-particles 3 --free q,η", ["G G G"]),
        ("--min-particles 4", ["G G G G"]),
        ("--contains G,G", ["G G G", "G G G G"]),
        ("--select-particles G,G,G --select-particles G,t,tbar --flavor-expand", ["tbar t G", "G G G"]),
        ("--min-particles 2 --max-canonical-dimension 3", ["qbar q"]),
        ("--min-canonical-dimension 5", []),
    ],
)
def test_the_selection_options(frcore, options, expected):
    status, out, _ = frcore(*QCD, "--format", "json", *options.split())
    legs = [vertex["legs"] for vertex in json.loads(out)["vertices"]]
    assert status == 0
    assert [" ".join((leg["member"] or leg["class"]) + "bar" * leg["anti"] for leg in its) for its in legs] == expected


@pytest.mark.parametrize(("name", "start"), [("r.json", '{"format"'), ("r.tex", "% Written"), ("r.txt", "qbar(1)")])
def test_the_suffix_chooses_the_format(frcore, tmp_path, name, start):
    assert frcore(*QCD, "-o", name)[:2] == (0, f"wrote 4 vertices to {name}\n")
    assert (tmp_path / name).read_text().startswith(start)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--contains e+", "Did you mean ebar?"),
        ("--free Phi", "Phi, which is unphysical"),
        ("--max-particles 2", "below --min-particles"),
        ("--select-particles ,", "names no field"),
    ],
)
def test_a_wrong_selection_leaves_the_old_file(frcore, tmp_path, options, message):
    (tmp_path / "old.json").write_text("old")
    status, _, err = frcore("rules", "SM", "-L", "LHiggs", "-o", "old.json", *options.split())
    assert status == 1
    assert message in err
    assert (tmp_path / "old.json").read_text() == "old"


def test_an_export_loads_none_of_these_formats(tmp_path):
    code = """import sys, frcore.cli
frcore.cli.main(["export", "madgraph", "QCD", "-L", "LQCD"])
print([m for m in sys.modules if any(part in m for part in ("modelling", "formats.tex", "rules_json", "listing"))])"""
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).splitlines()[-1] == "[]"
