from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from frcore import Card, ExternalParameter, FrcoreError, Model, Particle, ParticleClass, format_card, read_card

SPECTRUM = """\
# A spectrum as generators write it
BLOCK SPINFO  # program
     1   SOFTSUSY
     2   4.1.7
     4   Point invalid: stau LSP
Block mass
    25   1.25D+02   # h
    1000022   -9.7d1
block NMIX Q= 4.67e+02
  1  2   -5.3E-02
Block HMIX Q=1000.
  1  1.0-100
Block ALPHA
         -1.1e-01   # alpha
Block OTHER
  1  some text
  name  3.5
Block QNUMBERS 9000005 # s6
  1  4
DECAY  6  1.5
#   BR   NDA  ID1  ID2
   1.0e+00  2  5  24
decay  25  Auto
XSECTION 1.3E+04 2212 2212 2 1000021 1000021
  0 2 0 0 0 0 2.1E-01 Prospino
"""
NUMBERS = {
    ("MASS", (25,)): 125.0,
    ("MASS", (1000022,)): -97.0,
    ("NMIX", (1, 2)): -0.053,
    ("HMIX", (1,)): 1e-100,
    ("ALPHA", ()): -0.11,
    ("QNUMBERS", (9000005, 1)): 4.0,
    ("DECAY", (6,)): 1.5,
}


def external(name: str, block: str, *code: int, value: float = 0.0) -> ExternalParameter:
    return ExternalParameter(name=name, symbol=name, value=value, block=block, code=code)


HIGGS = Model(
    name="h", external=(external("MH", "Mass", 25), external("WH", "DECAY", 25), external("al", "FRALPHA", 1))
)


@pytest.mark.parametrize(
    "data",
    [
        SPECTRUM.encode(),
        SPECTRUM.encode("utf-16"),
        SPECTRUM.replace("\n", "\r\n").encode("utf-8-sig"),
        SPECTRUM.replace(" ", "\N{NO-BREAK SPACE}").replace("-", "\N{MINUS SIGN}").encode(),
        SPECTRUM.replace("  ", "\t").lower().encode(),
    ],
)
def test_a_spectrum_reads_the_same_however_it_is_saved(tmp_path: Path, data: bytes) -> None:
    (tmp_path / "card").write_bytes(data)
    assert dict(read_card(tmp_path / "card")) == NUMBERS


def test_a_model_gets_its_values_and_no_auto_width() -> None:
    assert Card(SPECTRUM, "card").values_for(HIGGS) == {"MH": 125.0, "al": -0.11}


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("25 125", 1, "expected BLOCK"),
        ("Block", 1, "no name"),
        ("Block MASS\nBlok YUKAWA\n25 1", 2, "expected BLOCK"),
        ("Block X\nBlok MASS Q= 91.2\n25 1", 2, "expected BLOCK"),
        ("DECAY 6 1.5\nMASS\n25 1", 2, "expected BLOCK"),
        ("DECAY 25", 1, "its width"),
        ("DECAY 25 Atuo", 1, "finite number"),
        *(
            (f"Block MASS\n\n25 {value}", 3, "finite number")
            for value in ("1,5", "nan", "1e999", "1_0", "125. GeV", "Auto")
        ),
        ("Block MASS\n25.0 125", 2, "integer indices"),
        ("Block MASS Q= 1\n25 1\nBlock MASS Q= 2\n25 2", 4, "already has another value, at card:2"),
    ],
)
def test_faults_come_with_file_and_line(text: str, line: int, cause: str) -> None:
    with pytest.raises(FrcoreError, match=f"card:{line}: error: .*{cause}"):
        Card(text, "card").values_for(HIGGS)


def test_a_faulty_block_does_not_pass_for_a_missing_one() -> None:
    card = Card("Block NMIX\n1 1 0,5", "card")
    assert card.get(("UMIX", (1, 1))) is None
    with pytest.raises(FrcoreError, match="card:2"):
        card.get(("nmix", (1, 1)))


def test_a_card_describes_new_particles() -> None:
    sextet = Particle(
        symbol="S",
        name="s6",
        antiname="s6~",
        spin="S",
        self_conjugate=False,
        pdg=9000005,
        mass="MS",
        colour=6,
        quantum_numbers={"Q": Fraction(4, 3)},
    )
    model = Model(
        name="two\nBlock lines",
        classes=(ParticleClass(name="S", spin="S", number=1, self_conjugate=False, members=(sextet,)),),
        external=(external("MS", "MASS", 9000005, value=500.0),),
    )
    assert dict(Card(format_card(model), "card")) == {
        ("MASS", (9000005,)): 500,
        ("DECAY", (9000005,)): 0,
        **{("QNUMBERS", (9000005, k)): n for k, n in enumerate((4, 1, 6, 1), 1)},
    }


@settings(deadline=None)
@given(st.floats(allow_nan=False, allow_infinity=False))
def test_values_survive_writing_exactly(value: float) -> None:
    model = Model(name="m", external=(external("x", "Mix", 1, 2, value=value), external("w", "DECAY", 6, value=value)))
    assert Card(format_card(model), "card").values_for(model) == {"x": value, "w": value}


WORDS = st.sampled_from(
    [*SPECTRUM.split(), "\n", "\n", "\nBlock MASS\n", "\nDECAY", "9" * 5000, "1e" + "9" * 5000, "٣"]
)


@settings(deadline=None, max_examples=300)
@given(st.lists(WORDS | st.text(max_size=4)).map(" ".join), st.sampled_from(["", "Block MASS\n"]))
def test_any_text_gives_numbers_or_a_located_error(text: str, start: str) -> None:
    try:
        card = Card(start + text, "card")
        values = [*card.values(), *card.values_for(HIGGS).values()]
    except FrcoreError as error:
        assert all(d.location and d.location.file == "card" for d in error.diagnostics)
    else:
        assert all(abs(value) < float("inf") for value in values)
