"""Feynman rules in LaTeX. An index carries the number of its leg; a summed one has a prime."""

from __future__ import annotations

from frcore.algebra.structures import Chain, Index, LorentzProduct, Tensor, Vector
from frcore.formats.tex import names as n
from frcore.formats.tex.formulas import FormulaWriter, bracketed, joined, product, summed
from frcore.model.vertices import Vertex, VertexTerm

_TENSORS = {
    "delta": r"\delta ",
    "Eps": r"\epsilon ",
    "PauliSigma": r"\sigma ",
    "T6": "T_{6}",
    "K6": "K_{6}",
    "K6bar": r"\bar{K}_{6}",
}
_PROJECTORS = {"L": ["P_L"], "R": ["P_R"], "": []}


def legs(vertex: Vertex) -> str:
    return r"\;\allowbreak ".join(f"{n.leg(leg)}({k})" for k, leg in enumerate(vertex.legs, 1))


class VertexWriter:
    def __init__(self, names: n.Names) -> None:
        self._names, self._formula = names, FormulaWriter(names)

    def terms(self, vertex: Vertex) -> list[str]:
        """Each term with its sign, except for a plus before the first."""
        found = [self._term(term) for term in vertex.terms]
        return [t if not k or t.startswith("-") else "+" + t for k, t in enumerate(found)]

    def _term(self, term: VertexTerm) -> str:
        coupling, parts = term.coupling.formula, term.lorentz.terms
        if len(parts) == 1:
            coupling, lorentz = coupling * parts[0][0], _lorentz(parts[0][1])
        else:
            lorentz = [bracketed(summed(product(factor, _lorentz(its)) for factor, its in parts))]
        front, rest = self._formula.factor(coupling), [*map(self._tensor, term.colour + term.flavour), *lorentz]
        return front[:-1] + joined(rest) if rest and front in ("1", "-1") else joined([front, *rest])

    def _tensor(self, tensor: Tensor) -> str:
        indices = [self._index(index) for index in tensor.indices]
        if self._names.model and tensor.name in self._names.model.tensors:
            name, raised = self._names.symbol(tensor.name), 0
        else:
            name = _TENSORS.get(tensor.name) or n.word(tensor.name)
            raised = {"T": 1, "T6": 1, "PauliSigma": 1, "K6": 1, "K6bar": 1, "f": 3, "d": 3}.get(tensor.name, 0)
        return n.scripted(name, r"\,".join(indices[raised:]), r"\,".join(indices[:raised]) + "*" * tensor.conjugate)

    def _index(self, index: Index | int) -> str:
        if isinstance(index, int):
            return str(index)
        number = str(abs(index.leg)) + (f",{index.slot + 1}" if index.slot else "")
        return n.scripted(self._names.letter(index.kind), number, r"\prime" * (index.leg < 0))


def _vector(vector: Vector) -> str:
    letter = {"index": r"\mu", "index2": r"\nu", "momentum": "p", "dummy": r"\alpha"}[vector.kind]
    return f"{letter}_{{{vector.leg}}}"


def _lorentz(its: LorentzProduct) -> list[str]:
    factors = []
    for pair in its.dots:
        a, b = sorted(pair, key=lambda vector: vector.kind != "momentum")
        if b.kind == "momentum":
            factors.append(rf"({_vector(a)}{{\cdot}}{_vector(b)})")
        elif a.kind == "momentum":
            factors.append(f"{_vector(a)}^{{{_vector(b)}}}")
        else:
            factors.append(rf"\eta^{{{_vector(a)}{_vector(b)}}}")
    factors += [rf"\epsilon^{{{''.join(map(_vector, vectors))}}}" for vectors in its.epsilons]
    return factors + [_chain(chain) for chain in its.chains]


def _chain(chain: Chain) -> str:
    matrices = [
        rf"/\mkern-9mu {_vector(v)}" if v.kind == "momentum" else rf"\gamma^{{{_vector(v)}}}" for v in chain.gammas
    ]
    matrices += _PROJECTORS[chain.projector]
    spins = f"_{{s_{{{chain.row}}}s_{{{chain.column}}}}}"
    return (f"({' '.join(matrices)})" if matrices else r"\delta") + spins
