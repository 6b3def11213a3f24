"""What Jupyter shows. MathJax breaks no lines, so each term has a line of its own."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from frcore.formats.tex.document import COLOURS, SPINS, known_values
from frcore.formats.tex.formulas import real
from frcore.formats.tex.lagrangians import LagrangianWriter
from frcore.formats.tex.names import Names, particle
from frcore.formats.tex.vertices import VertexWriter, legs
from frcore.language.tex import letters
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.wolfram import Value

_MOST_ROWS = 100


class Mathematics(str):
    """LaTeX between dollar signs, which Jupyter typesets."""

    __slots__ = ()

    def _repr_latex_(self) -> str:
        return str(self)


def model(its: Model) -> str:
    """The table of particles."""
    names, values = Names(its), known_values(its)

    def mass(name: str) -> str:
        return names.parameter(name) + (f" = {real(values[name].real)}" if name in values else "")

    rows = [
        " & ".join(
            [
                particle(p) + ("" if p.self_conjugate else r",\ " + particle(p, anti=True)),
                SPINS[p.spin],
                COLOURS.get(p.colour, str(p.colour)),
                str(p.charge),
                "0" if p.mass == "ZERO" else mass(p.mass),
                str(p.pdg),
            ]
        )
        for p in its.particles
    ]
    title = r"\mathbf{" + r"\ ".join(map(letters, its.name.split())) + "}"
    heading = title + r" & \text{spin} & \text{colour} & Q & \text{mass} & \text{PDG} \\ \hline "
    return rf"$\begin{{array}}{{lccrlr}}{heading}{_rows(rows, 'particles')}\end{{array}}$"


def vertices(its: Sequence[Vertex], model: Model | None = None) -> str:
    writer = VertexWriter(Names(model))
    rows = [rf"{legs(vertex)}:\quad & " + _rows(writer.terms(vertex), "terms", r" \\ & ") for vertex in its]
    return _aligned(_rows(rows, "vertices", r" \\[1ex] "))


def lagrangian(value: Value, model: Model | None = None, names: Mapping[str, str] | None = None) -> str:
    return _aligned("& " + _rows(LagrangianWriter(Names(model, names)).terms(value), "terms", r" \\ & "))


def _aligned(rows: str) -> str:
    return rf"$\displaystyle\begin{{aligned}}{rows}\end{{aligned}}$"


def _rows(rows: Sequence[str], what: str, separator: str = r" \\ ") -> str:
    more = [rf"\text{{and {len(rows) - _MOST_ROWS} more {what}}}"] if len(rows) > _MOST_ROWS else []
    return separator.join([*rows[:_MOST_ROWS], *more])
