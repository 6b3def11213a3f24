"""The UFO as Python files, and its parameter card."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from attrs import evolve

import frcore
from frcore import FrcoreError, Registry, Report

LOADERS = {
    "package": "sys.path.insert(0, str(folder.parent)); ufo = __import__(folder.name)",
    "top level": "sys.path.insert(0, str(folder)); import vertices, object_library as ufo",
    "both": "sys.path[:0] = [str(folder.parent), str(folder)]; ufo = __import__(folder.name)",
}


def ask(folder: Path, expression: str, loader: str = "package"):
    """The value of an expression in `ufo`, in a process of its own."""
    code = "import json, pathlib, sys; folder = pathlib.Path(sys.argv[1]); "
    code += f"{LOADERS[loader]}; print(json.dumps({expression}))"
    return json.loads(subprocess.check_output([sys.executable, "-W", "error", "-c", code, folder], cwd=folder.parent))


def contents(folder: Path) -> dict[str, bytes]:
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize("loader", LOADERS)
def test_every_way_of_importing_gives_each_particle_once(sm_ufo: Path, loader: str) -> None:
    quarks = "[[p.name, p.color, round(3 * p.charge)] for p in ufo.all_particles if abs(p.pdg_code) == 6]"
    assert ask(sm_ufo, quarks, loader) == [["t", 3, 2], ["t~", -3, -2]]


def test_orders_have_their_hierarchy_and_limit(toy, tmp_path: Path) -> None:
    model, vertices = toy("LGauge + LMajorana")
    Registry().export("madgraph", evolve(model, order_limits={"NP": 2}), vertices, tmp_path / "toy")
    orders = ask(tmp_path / "toy", "{o.name: [o.hierarchy, o.expansion_order] for o in ufo.all_orders}")
    assert orders == {"QCD": [1, 99], "QED": [2, 99], "NP": [2, 2]}


def test_feynman_gauge_is_declared_only_with_all_goldstone_bosons(standard_model, sm_ufo: Path) -> None:
    assert ask(sm_ufo, "ufo.gauge") == [0, 1]
    model, vertices = standard_model
    Registry().export("madgraph", model, [v for v in vertices if "G0" not in v.names], sm_ufo)
    assert ask(sm_ufo, "ufo.gauge") == [0]


def test_ghosts_can_be_removed(standard_model, sm_ufo: Path) -> None:
    spins = "sorted({p.spin for p in ufo.all_particles})"
    assert ask(sm_ufo, spins) == [-1, 1, 2, 3]
    Registry().export("madgraph", *standard_model, sm_ufo, {"RemoveGhosts": True})
    assert ask(sm_ufo, spins) == [1, 2, 3]


def test_a_models_text_stays_text(toy, tmp_path: Path) -> None:
    text = "'''\"\"\"\\\n\rraise SystemExit(1) # {{ 1 }} \\N \u2028 γ \x00"
    model, vertices = toy("LGauge")
    model = evolve(
        model,
        name=text,
        information={"Authors": (text,)},
        external=tuple(evolve(p, tex=text, description=text) for p in model.external),
        classes=tuple(evolve(c, members=tuple(evolve(p, tex_name=text) for p in c.members)) for c in model.classes),
    )
    Registry().export("madgraph", model, vertices, tmp_path / "toy")
    found = ask(tmp_path / "toy", "[ufo.__author__, ufo.parameters.ee.texname, ufo.particles.u.texname]")
    assert found == [text] * 3
    assert frcore.read_card(tmp_path / "toy/param_card.dat")["TOY", (1,)] == 0.3


def test_new_values_give_the_same_files_as_a_new_export(standard_model, sm_ufo: Path, tmp_path: Path) -> None:
    model, vertices = standard_model
    changed = model.with_values({"MH": 130, "WZ": 2.5})
    for name in ("py3_model.pkl", "dec_model_Feynman.pkl", "my_results.pkl"):
        (sm_ufo / name).touch()
    Registry().write_ext_params("madgraph", changed, sm_ufo)
    Registry().export("madgraph", changed, vertices, tmp_path / "fresh")
    assert contents(sm_ufo) == contents(tmp_path / "fresh") | {"my_results.pkl": b""}
    assert Registry().read_ext_params("madgraph", model, sm_ufo).values == changed.values


def test_new_values_do_not_go_into_another_model(toy, sm_ufo: Path, tmp_path: Path) -> None:
    model, _ = toy("LGauge")
    before = contents(sm_ufo)
    with pytest.raises(FrcoreError, match="holds another model"):
        Registry().write_ext_params("madgraph", model, sm_ufo)
    assert contents(sm_ufo) == before
    assert Registry().write_ext_params("madgraph", model, tmp_path / "new") == (tmp_path / "new/param_card.dat",)


def test_the_ufos_own_card_writer_gives_the_same_values(standard_model, sm_ufo: Path, tmp_path: Path) -> None:
    model, _ = standard_model
    subprocess.run([sys.executable, sm_ufo / "write_param_card.py"], cwd=tmp_path, check=True)
    assert frcore.read_card(tmp_path / "param_card.dat").values_for(model) == {p.name: p.value for p in model.external}


def test_leftovers_and_decays_get_a_word(toy, tmp_path: Path) -> None:
    (tmp_path / "restrict_default.dat").touch()
    shown: list[frcore.Diagnostic] = []
    Registry(Report(shown.append)).export("madgraph", *toy("LGauge"), tmp_path, {"AddDecays": True})
    assert [d.severity for d in shown] == ["warning", "note"]
    assert "restrict_default.dat" in shown[0].message
    assert "computes a width itself" in shown[1].message


def test_an_export_does_not_import_sympy(tmp_path: Path) -> None:
    code = (
        "import sys, frcore; s = frcore.Session(); s.load('QCD');"
        "frcore.Registry().export('madgraph', s.model, s.feynman_rules('LQCD', flavor_expand=True), 'ufo');"
        "print('sympy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True).strip() == "False"
