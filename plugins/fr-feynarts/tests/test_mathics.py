"""Mathics3, a Wolfram Language that shares no code with frcore, reads the files as frcore's evaluator does."""

import os
import subprocess

import pytest
from fr_feynarts.names import Names

from frcore import ExternalParameter, Model

from .exports import export, files_of
from .model_files import ModelFiles, number

MATHICS = os.environ.get("MATHICS3", "")
pytestmark = pytest.mark.skipif(not MATHICS, reason="set MATHICS3 to the mathics3 program")

# All entries with their indices at 2, and distinct numbers for what FeynArts and FormCalc define.
ENTRIES = """(Flatten[Last /@ M$CouplingMatrices] /. M$FACouplings /.
  {IndexSum -> Sum, _IndexDelta -> 3, _SUNT -> 5, _SUNF -> 7, _IndexEps -> 11, _K6 | _K6bar | _T6 -> 13} /.
  {e1x1 | e1x2 | e2x1 | e2x2 | e3x1 | e4x1 -> 2} /. Join[M$ExtParams, M$Masses, M$IntParams])"""


def mathics(folder, code):
    (folder / "check.m").write_text(code)
    done = subprocess.run([MATHICS, "--quiet", "--file", "check.m"], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


@pytest.mark.parametrize(
    ("model", "lagrangian", "flipped"),
    [
        ("sm", "LSM", "NonCommutative[a, b, c, ChiralityProjector[1]]"),
        (
            "zoo",
            "LDualDipole + LAxion + LIsospin + LGraviton + LSextet",
            "NonCommutative[a, b, c, ChiralityProjector[1]]",
        ),
        (
            "zoo",
            "LFermi + LTensorContact + LMatrixProduct",
            "DiracObject[a, b, c, ChiralityProjector[1]][KI1[3], KI1[2]]",
        ),
    ],
    ids=["SM", "two fermions", "four fermions"],
)
def test_files_load(request, tmp_path, model, lagrangian, flipped):
    session = request.getfixturevalue(model)
    export(session.model, session.feynman_rules(lagrangian), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    expected = flipped.replace("a, b, c", "c, b, a").replace("[1]]", "[-1]]").replace("[3], KI1[2]", "[2], KI1[3]")
    *messages, lengths, flips, total = mathics(
        tmp_path,
        "".join(f'Get["{file.name}"];\n' for file in files_of(tmp_path))
        + "Print[Length /@ {M$ClassesDescription, M$GenericCouplings, M$CouplingMatrices}]\n"
        + f"Print[({flipped} /. M$FlippingRules) === -{expected}]\n"
        + f"Print[InputForm[N[Total[Abs[{ENTRIES}]]]]]\n",
    )
    assert not messages
    assert lengths == f"{{{len(files.classes)}, {len(files.generic)}, {len(files.couplings)}}}"
    assert flips == "True"
    ours = sum(abs(number(entry, {})) for entry in files.list(ENTRIES))
    assert files.ev.run(total) == pytest.approx(ours, rel=1e-10)


def test_no_name_of_the_system_goes_unnoticed(tmp_path):
    """A short one is renamed. For a long one, the `.mod` file stops with a message."""
    (line,) = mathics(tmp_path, 'Print[StringRiffle[Names["System`*"], " "]]')
    short = [name for name in line.split() if len(name) <= 9 and name.isalnum()]
    parameters = [
        ExternalParameter(name=name, symbol=name, value=1, block="B", code=(k,))
        for k, name in enumerate([*short, "DiagonalMatrix"])
    ]
    model = Model(name="Names", external=tuple(parameters))
    assert len(short) > 500
    assert not set(short) & set(Names(model).symbols)
    export(model, [], tmp_path)
    assert (
        "symbol DiagonalMatrix belongs to Mathematica" in mathics(tmp_path, f'Get["{files_of(tmp_path)[1].name}"]')[0]
    )
