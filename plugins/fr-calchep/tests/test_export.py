"""Options, names, reports and the way back."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from attrs import evolve

import frcore
from frcore import ExternalParameter, FrcoreError, Registry


def rows(file: Path) -> list[list[str]]:
    return [[cell.strip() for cell in line.split("|")] for line in file.read_text().splitlines()[3:]]


def particles(folder: Path) -> dict[str, list[str]]:
    return {row[1]: row for row in rows(folder / "prtcls1.mdl")}


def legs(folder: Path) -> set[str]:
    return {" ".join(row[:4]).strip() for row in rows(folder / "lgrng1.mdl")}


def with_externals(model: frcore.Model, *names: str) -> frcore.Model:
    new = [ExternalParameter(name=n, symbol=n, value=k + 1 / 3, block="X", code=(k,)) for k, n in enumerate(names)]
    return evolve(model, external=(*model.external, *new))


def with_particle(model: frcore.Model, symbol: str, **changes: object) -> frcore.Model:
    def changed(c: frcore.ParticleClass) -> frcore.ParticleClass:
        return evolve(c, members=tuple(evolve(p, **changes) if p.symbol == symbol else p for p in c.members))

    return evolve(model, classes=tuple(map(changed, model.classes)))


def test_only_the_feynman_gauge_marks_massive_vectors(standard_model, export, tmp_path: Path) -> None:
    for gauge, marks in (("Feynman", ["G", "G", "G3", "G"]), ("unitary", ["G", "", "3", "G"])):
        export(standard_model(gauge), tmp_path)
        assert [particles(tmp_path)[name][8] for name in ("a", "Z", "W+", "g")] == marks
        assert ("t~ b W+.f" in legs(tmp_path)) == (gauge == "Feynman")
        assert {"g g g.t", "g.C g.c g"} <= legs(tmp_path)


@pytest.mark.parametrize(
    ("lagrangian", "values", "cause"),
    [
        ("LSM - LGhost", {}, "no matching ghost vertex"),
        ("LSM", {"ymt": 150}, "no matching Goldstone vertex"),
        ("LSM + lam vev H^3", {}, "is not gauge invariant"),
        ("LSM + yt H tbar.t", {}, "is not gauge invariant"),
    ],
)
def test_an_incomplete_feynman_gauge_becomes_unitary(standard_model, export, tmp_path, lagrangian, values, cause):
    model, vertices = standard_model("Feynman", lagrangian)
    rules = model.with_values(values), vertices
    assert cause in export(rules, tmp_path)[0]
    assert particles(tmp_path)["Z"][8] == ""
    assert not any(".f" in names or "W+.c" in names for names in legs(tmp_path))
    assert not any(cause in message for message in export(rules, tmp_path, check_gauge=False))
    assert particles(tmp_path)["Z"][8] == "G"


def test_what_calchep_cannot_take_is_reported_and_listed(zoo, export, tmp_path: Path) -> None:
    assert export(zoo("LBeyond + I ka ax^3 hpp se se/Mse^2 + ka hpp se se"), tmp_path) == [
        "CalcHEP cannot take the vertices (G G G G s8), (ax ax ax ax ax), (se se hpp ax ax ax): "
        "a vertex must have three or four legs",
        "CalcHEP cannot take the vertex (G G s8): these colours can only be joined by f",
        "CalcHEP cannot take the vertex (se se hpp): the Hermitian conjugate is missing",
        "CalcHEP cannot take the vertex (G G G s8): "
        "no exchange of an auxiliary field has its colour and Lorentz structure",
    ]
    assert [row[0] for row in rows(tmp_path / "lgrng1.mdl")] == ["%"] * 6


def test_a_strict_export_of_such_a_model_writes_nothing(zoo, tmp_path: Path) -> None:
    with pytest.raises(FrcoreError, match="G G s8"):
        Registry(frcore.Report(strict=True)).export("calchep", *zoo("LBeyond"), tmp_path)
    assert not list(tmp_path.iterdir())


def test_four_scalars_can_be_excluded(standard_model, export, tmp_path: Path) -> None:
    export(standard_model("unitary"), tmp_path)
    everything = legs(tmp_path)
    export(standard_model("unitary"), tmp_path, exclude_4_scalars=True)
    assert everything - legs(tmp_path) == {"H H H H"}


@pytest.mark.parametrize("comphep", [False, True])
def test_renamed_parameters_survive_the_round_trip(standard_model, export, tmp_path: Path, comphep: bool) -> None:
    refused = ["M1", "p2", "P3", "m", "Q", "GG", "pi", "i", "G5", "λ$1", "LongParameterA1x1", "LongParameterB1x1"]
    model = with_externals(standard_model()[0], *refused, "M1x", "x1", "mz")
    options = {"comphep": comphep, "model_number": 3}
    message = export((model, standard_model()[1]), tmp_path, **options)[0]
    assert all(f" {name} is " in message for name in refused)
    names = [row[0].lstrip("%") for table in ("vars3", "func3") for row in rows(tmp_path / f"{table}.mdl")]
    names.remove("GG" if comphep else "Local!")
    assert len({name.lower() if comphep else name for name in names}) == len(names)
    assert all(re.fullmatch(r"[A-Za-z]\w*", n, re.ASCII) and len(n) <= (6 if comphep else 11) for n in names)
    assert not set(names) & set(refused)

    changed = model.with_values({p.name: p.value * 1.01 for p in model.external})
    Registry().write_ext_params("calchep", changed, tmp_path, options)
    assert Registry().read_ext_params("calchep", model, tmp_path, options).external == changed.external


def test_comphep_has_its_own_columns_and_no_sextets(zoo, export, tmp_path: Path) -> None:
    messages = export(zoo("LSM + LSextet + LEpsilon"), tmp_path, comphep=True)
    assert "s6 is left out: CompHEP has no colour sextets" in messages
    assert any("(d u lq)" in message or "(u d lq)" in message for message in messages)
    assert particles(tmp_path)["W+"][1:8] == ["W+", "W-", "2", "MW", "WW", "1", ""]
    assert all(len(name) <= 3 for row in particles(tmp_path).values() for name in row[1:3])
    assert "%" not in (tmp_path / "func1.mdl").read_text() + (tmp_path / "lgrng1.mdl").read_text()


@pytest.mark.parametrize("automatic", [True, False])
def test_new_values_keep_the_widths_as_they_were_exported(standard_model, export, tmp_path: Path, automatic) -> None:
    export(standard_model(), tmp_path, auto_widths=automatic)
    assert particles(tmp_path)["Z"][6] == "!" * automatic + "WZ"
    Registry().write_ext_params("calchep", standard_model()[0], tmp_path, {"auto_widths": not automatic})
    assert ["%" * automatic + "WZ", "2.4952"] in [row[:2] for row in rows(tmp_path / "vars1.mdl")]


def test_a_width_in_a_coupling_stays_a_parameter_and_a_shared_one_is_split(standard_model, export, tmp_path) -> None:
    model, vertices = standard_model("unitary", "WH H^3")
    export((with_particle(model, "t", width="WZ"), vertices), tmp_path)
    assert [particles(tmp_path)[name][6] for name in ("H", "Z", "t")] == ["WH", "!WZ", "!WZx"]


def test_an_undeclared_charge_follows_from_the_vertices(standard_model, export, tmp_path: Path) -> None:
    model, vertices = standard_model("unitary")
    assert export((with_particle(model, "t", quantum_numbers={}), vertices), tmp_path) == []
    assert particles(tmp_path)["t"][8] == "2"
    (message,) = export((with_particle(model, "t", quantum_numbers={"Q": 1}), vertices), tmp_path)
    assert "(t~ b W+)" in message and "charge is not conserved" in message


def test_the_text_of_a_model_stays_text(standard_model, export, tmp_path: Path) -> None:
    text = '=a|b\n"$(c)`d`;\\ é\r\0' + "z" * 5000
    model = with_particle(standard_model()[0], "H", name=text, antiname=text, full_name=text, tex_name=text)
    external = tuple(evolve(p, description=text) for p in model.external)
    internal = tuple(evolve(p, description=text) for p in model.internal)
    export((evolve(model, name=text, external=external, internal=internal), ()), tmp_path)
    for file in tmp_path.iterdir():
        name, _, header, *lines = file.read_text(encoding="ascii").splitlines()
        assert re.fullmatch(r"[\w+.-]{1,50}", name)
        assert all(line.count("|") == header.count("|") - 1 and len(line) < len(header) < 400 for line in lines)
        assert all(line.isprintable() and not line.startswith("=") for line in lines)
    assert all(re.fullmatch(r"[\w+~-]{1,9}", name) for name in particles(tmp_path))
    assert rows(tmp_path / "extlib1.mdl") == []


@pytest.mark.parametrize(
    ("options", "message"),
    [({"model_number": 0}, "ModelNumber must be at least 1"), ({"odd_particles": "H,X"}, "X, given as an odd")],
)
def test_bad_options(standard_model, export, tmp_path: Path, options, message: str) -> None:
    with pytest.raises(FrcoreError, match=message):
        export(standard_model(), tmp_path, **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SM\nVariables\nName|Value|\nMH|125\nMZ|9l.2\n", r"vars1.mdl:5: error: the value of MZ must be a number"),
        ("SM\nVariables\nName|Value|\nMH|125\nMH|126\n", r"vars1.mdl:5: error: MH has a second value"),
        ("Block MASS\n 25 125\n", "is no table of CalcHEP"),
    ],
)
def test_bad_tables(standard_model, tmp_path: Path, text: str, message: str) -> None:
    (tmp_path / "vars1.mdl").write_text(text)
    with pytest.raises(FrcoreError, match=message):
        Registry().read_ext_params("calchep", standard_model()[0], tmp_path)


def test_the_examples_of_the_readme(tmp_path: Path) -> None:
    readme = (Path(__file__).parents[1] / "README.md").read_text()
    model, script = re.findall(r"```wolfram\n(.*?)```", readme, re.DOTALL)
    (tmp_path / "portal.fr").write_text(model)
    (tmp_path / "export.m").write_text(script)
    for command in [*re.findall(r"(?m)^frcore .*", readme), "frcore run export.m"]:
        arguments = [sys.executable, "-m", *shlex.split(command), "--strict"]
        done = subprocess.run(arguments, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
    assert (tmp_path / "work/models/lgrng6.mdl").exists()
    assert particles(tmp_path / "Portal/work/models")["~eta-"][2] == "~eta+"
    assert ["Mchi", "120.0"] in [row[:2] for row in rows(tmp_path / "Portal-CH/vars1.mdl")]
