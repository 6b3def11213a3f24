"""A model gives the same vertices however it was saved or pasted."""

import pytest

from frcore import FrcoreError, Session

MODEL = """(* Schrödinger's scalar *)
M$Information = {Authors -> {"É. Galois"}};
M$Parameters = {\\[Lambda] == {Value -> 2*^-1, InteractionOrder -> {NP, 1}}};
M$ClassesDescription = {S[1] == {ClassName -> \\[Phi], SelfConjugate -> True}};
L := -\\[Lambda] \\[Phi]^4;
"""
GREEK = MODEL.replace("\\[Lambda]", "λ").replace("\\[Phi]", "ϕ")
FILES = {
    "utf-8": MODEL.encode(),
    "byte-order mark": MODEL.encode("utf-8-sig"),
    "utf-16": MODEL.encode("utf-16"),
    "utf-16 big-endian": b"\xfe\xff" + MODEL.encode("utf-16-be"),
    "latin-1": MODEL.encode("latin-1"),
    "crlf": MODEL.replace("\n", "\r\n").encode(),
    "cr": MODEL.replace("\n", "\r").encode(),
    "greek": GREEK.encode(),
    "pasted": GREEK.replace("->", "→").replace(":= -", ":= −").replace(" =", "\u00a0=").encode(),
    "notebook arrows": MODEL.replace("->", "\\[Rule]").replace("==", "\\[Equal]").encode(),
}


@pytest.mark.parametrize("form", FILES)
def test_the_quartic_vertex_is_minus_24_i_lambda(tmp_path, form):
    (tmp_path / "model.fr").write_bytes(FILES[form])
    session = Session()
    model = session.load(tmp_path / "model.fr")
    [vertex] = session.feynman_rules("L")
    assert vertex.names == ("phi",) * 4
    assert vertex.terms[0].coupling.formula.evaluate(model.values) == pytest.approx(-24j * 0.2)
    assert model.information["Authors"] == ("É. Galois",)


def test_a_notebook_gets_advice(tmp_path):
    (tmp_path / "model.nb").write_text('(* Content-type: application/vnd.wolfram.mathematica *)\nNotebook[{Cell["x"]}]')
    with pytest.raises(FrcoreError, match="notebook"):
        Session().load(tmp_path / "model.nb")
