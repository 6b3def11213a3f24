import pytest

FIELDS = ["h", "phibar", "e", "CC[q]", "chi", "del[W[mu], nu]", "A", "gr", "ghbar", "y", "undeclared"]
NUMBERS = [
    "2",
    "I",
    "y Sin[th]",
    "z",
    "Abs[z]",
    "Y",
    "Y[i, j]",
    "N2[1, 2]",
    "T[a, i, j]",
    "Ga[mu]",
    "Ga[mu, r, s]",
    "y h",
]


@pytest.mark.parametrize(
    ("question", "among", "expected"),
    [
        ("FieldQ", FIELDS, FIELDS[:-2]),
        ("FermionQ", FIELDS, ["e", "CC[q]", "chi", "ghbar"]),
        ("BosonQ", FIELDS, ["h", "phibar", "del[W[mu], nu]", "A", "gr"]),
        ("SelfConjugateQ", FIELDS, ["h", "chi", "A", "gr"]),
        ("ScalarFieldQ", FIELDS, ["h", "phibar"]),
        ("DiracFieldQ", FIELDS, ["e", "CC[q]"]),
        ("MajoranaFieldQ", FIELDS, ["chi"]),
        ("VectorFieldQ", FIELDS, ["del[W[mu], nu]", "A"]),
        ("Spin2FieldQ", FIELDS, ["gr"]),
        ("GhostFieldQ", FIELDS, ["ghbar"]),
        ("numQ", NUMBERS, [x for x in NUMBERS if x not in ("Y", "Ga[mu]", "y h")]),
        ("CnumQ", NUMBERS, ["I", "z", "Y[i, j]", "T[a, i, j]", "Ga[mu, r, s]"]),
        ("TensQ", NUMBERS, NUMBERS[5:-1]),
        ("CompTensQ", ["Y", "N2", "z", "f"], ["Y"]),
        ("HermitianQ", ["T[a]", "Y", "y"], ["T[a]"]),
    ],
)
def test_answers(toy, question, among, expected):
    assert [x for x in among if {"True": True, "False": False}[toy.run(f"{question}[{x}]")]] == expected


def test_they_serve_in_patterns(toy):
    assert toy.run("y h^2 k /. x_?FieldQ -> 2") == "8*y"


def test_indices_and_phases(toy):
    box = toy.toolbox
    assert [box.indices(name) for name in ("l", "e", "G", "Y")] == [
        ("Spin", "Gen"),
        ("Spin",),
        ("Lorentz", "Gluon"),
        ("Gen", "Gen"),
    ]
    assert (box.majorana_phase("xi"), box.majorana_phase("chi")) == ("th", "0")
