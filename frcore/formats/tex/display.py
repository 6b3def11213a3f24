"""What Jupyter shows. MathJax breaks no lines, so each term has a line of its own."""

from __future__ import annotations

from collections.abc import Sequence

from frcore.formats.tex import vertices
from frcore.formats.tex.document import COLOURS, SPINS
from frcore.formats.tex.formulas import real
from frcore.formats.tex.lagrangians import LagrangianWriter
from frcore.formats.tex.names import Names, particle
from frcore.language.tex import letters
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.wolfram import Value

_MOST_ROWS = 100


def model(its: Model) -> str:
    """The table of particles."""
    names = Names(its)
    rows = [
        " & ".join(
            [
                particle(p) + ("" if p.self_conjugate else r",\ " + particle(p, anti=True)),
                SPINS[p.spin],
                COLOURS.get(p.colour, str(p.colour)),
                str(p.charge),
                "0" if p.mass == "ZERO" else f"{names.parameter(p.mass)} = {real(its.values[p.mass].real)}",
                str(p.pdg),
            ]
        )
        for p in its.particles
    ]
    title = r"\mathbf{" + r"\ ".join(map(letters, its.name.split())) + "}"
    heading = title + r" & \text{spin} & \text{colour} & Q & \text{mass} & \text{PDG} \\ \hline "
    return rf"$\begin{{array}}{{lccrlr}}{heading}{_rows(rows, 'particles')}\end{{array}}$"


def vertex(its: Vertex) -> str:
    return _aligned(vertices.legs(its) + r":\quad", vertices.VertexWriter(Names()).terms(its))


def lagrangian(value: Value, names: Names) -> str:
    return _aligned("", LagrangianWriter(names).terms(value))


def _aligned(start: str, terms: Sequence[str]) -> str:
    rows = _rows([f"& {term}" for term in terms], "terms")
    return rf"$\displaystyle\begin{{aligned}}{start} {rows}\end{{aligned}}$"


def _rows(rows: Sequence[str], what: str) -> str:
    more = [rf"& \text{{and {len(rows) - _MOST_ROWS} more {what}}}"] if len(rows) > _MOST_ROWS else []
    return r" \\ ".join([*rows[:_MOST_ROWS], *more])
