"""Vertices as coupling vectors, with the kinematic vectors that they multiply."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from fr_feynarts import lorentz_gen
from fr_feynarts.classes import Fields
from fr_feynarts.colour import colour_factors
from fr_feynarts.kinematics import Element, Multiples, closure, elements_of
from fr_feynarts.names import Names
from fr_feynarts.wolfram import WolframPrinter, apply, bracketed, index_sum, total
from frcore import (
    IMAGINARY_UNIT,
    ONE,
    ZERO,
    Formula,
    FrcoreError,
    Index,
    LorentzStructure,
    Model,
    Tensor,
    Vertex,
    VertexTerm,
    add,
    multiply,
)


class _Factor(NamedTuple):
    """What multiplies a Lorentz structure, apart from a rational number."""

    tensors: tuple[str, ...]
    imaginary: bool
    formula: Formula


class _Coupling(NamedTuple):
    vertex: Vertex
    spins: str
    legs: list[str]
    parts: dict[_Factor, dict[Element, Fraction]]


class Couplings:
    """The entries of `M$CouplingMatrices`. With `rename`, a symbol gc1, gc2, ... stands for each formula."""

    def __init__(self, model: Model, vertices: Sequence[Vertex], fields: Fields, names: Names, rename: bool) -> None:
        self._model, self._fields, self._names, self._rename = model, fields, names, rename
        self._print = WolframPrinter(names)
        self._elements: dict[tuple[LorentzStructure, tuple[int, ...]], Multiples] = {}
        self._colours: dict[tuple[tuple[Tensor, ...], tuple[str, ...]], list[str]] = {}
        self._split: dict[Formula, list[tuple[Fraction, bool, Formula]]] = {}
        self._abbreviations: dict[Formula, str] = {}
        self.tensors: set[str] = set()
        """The flavour tensors that the couplings use, by their names in the core."""
        self._couplings = [self._coupling(vertex) for vertex in vertices]

    @property
    def abbreviations(self) -> dict[str, str]:
        """`M$FACouplings`, once the matrices have been written."""
        return {symbol: self._print(formula) for formula, symbol in self._abbreviations.items()}

    def kinematic_vectors(self) -> dict[str, tuple[int, list[Element]]]:
        used: dict[str, set[Element]] = {}
        for coupling in self._couplings:
            used.setdefault(coupling.spins, set()).update(*coupling.parts.values())
        return {spins: closure(spins, used[spins]) for spins in sorted(used) if used[spins]}

    def matrices(self, vectors: Mapping[str, tuple[int, list[Element]]]) -> Iterator[tuple[list[str], list[str]]]:
        places = {spins: {e: k for k, e in enumerate(elements)} for spins, (_, elements) in vectors.items()}
        for _, spins, legs, parts in self._couplings:
            entries: dict[int, dict[_Factor, Fraction]] = {}
            for factor, structure in parts.items():
                for element, n in structure.items():
                    entries.setdefault(places[spins][element], {})[factor] = n
            if entries:
                yield legs, [self._entry(entries[k]) if k in entries else "0" for k in range(len(places[spins]))]

    def matrices_for_lorentz_gen(self) -> Iterator[tuple[list[str], list[str]]]:
        unfit = []
        for vertex, spins, legs, parts in self._couplings:
            columns = [found for structure in parts.values() if (found := lorentz_gen.components(spins, structure))]
            if len(columns) < len(parts):
                unfit.append(" ".join(leg.symbol for leg in vertex.legs))
            elif columns:
                yield legs, [self._entry(dict(zip(parts, row, strict=True))) for row in zip(*columns, strict=True)]
        if unfit:
            some = "; ".join(unfit[:5]) + (f"; and {len(unfit) - 5} more" if len(unfit) > 5 else "")
            hint = "Export with GenericFile -> True, and give FeynArts that file as GenericModel."
            raise FrcoreError(f"FeynArts' Lorentz.gen lacks the Lorentz structures of the vertices {some}", hint=hint)

    def _coupling(self, vertex: Vertex) -> _Coupling:
        # The alphabetical order of the spins is also that of Lorentz.gen.
        order = tuple(sorted(range(1, len(vertex.legs) + 1), key=lambda old: vertex.legs[old - 1].spin))
        place = {old: new for new, old in enumerate(order, 1)}
        parts: dict[_Factor, dict[Element, Fraction]] = {}
        for term in vertex.terms:
            if (term.lorentz, order) not in self._elements:
                self._elements[term.lorentz, order] = elements_of(term.lorentz, place)
            tensors = self._tensors(vertex, term, place)
            for n, imaginary, formula in self._real_and_imaginary(term.coupling.formula):
                for (element, times_i), m in self._elements[term.lorentz, order].items():
                    structure = parts.setdefault(_Factor(tensors, imaginary != times_i, formula), {})
                    structure[element] = structure.get(element, 0) + (-n if imaginary and times_i else n) * m
        legs = [vertex.legs[old - 1] for old in order]
        return _Coupling(
            vertex,
            "".join(leg.spin for leg in legs),
            [self._fields.leg_text(leg, new) for new, leg in enumerate(legs, 1)],
            {factor: kept for factor, its in parts.items() if (kept := {e: n for e, n in its.items() if n})},
        )

    def _tensors(self, vertex: Vertex, term: VertexTerm, place: Mapping[int, int]) -> tuple[str, ...]:
        sizes: dict[str, int] = {}

        def name(index: Index | int) -> str:
            if isinstance(index, int):
                return str(index)
            if index.leg > 0:
                return self._fields.index_name(vertex.legs[index.leg - 1], place[index.leg], index)
            sizes[f"fsum{-index.leg}"] = self._model.indices[index.kind].size
            return f"fsum{-index.leg}"

        ends = tuple(name(i) for t in term.colour for i in t.indices if isinstance(i, Index) and i.leg > 0)
        if (term.colour, ends) not in self._colours:
            self._colours[term.colour, ends] = colour_factors(term.colour, name)
        free: list[str] = []
        summed: list[str] = []
        for tensor in term.flavour:
            self.tensors.add(tensor.name)
            indices = list(map(name, tensor.indices))
            inside = any(isinstance(i, Index) and i.leg < 0 for i in tensor.indices)
            if not inside and self._is_diagonal(tensor.name):
                # The δ tells FeynArts to make no diagrams for the components that vanish.
                free.append(apply("IndexDelta", *indices))
            text = apply(self._head(tensor.name), *indices)
            (summed if inside else free).append(apply("Conjugate", text) if self._conjugated(tensor) else text)
        return (*free, *index_sum(summed, sizes), *self._colours[term.colour, ends])

    def _head(self, name: str) -> str:
        return {"delta": "IndexDelta", "Eps": "IndexEps", "PauliSigma": name}.get(name) or self._names.tensor(name)

    def _is_diagonal(self, name: str) -> bool:
        known = self._model.tensors.get(name)
        if known is None or len(known.indices) != 2 or known.indices[0] != known.indices[1]:
            return False
        return all(formula is ZERO for (i, j), formula in known.components.items() if i != j)

    def _conjugated(self, tensor: Tensor) -> bool:
        known = self._model.tensors.get(tensor.name)
        return tensor.conjugate and not (known and all(f.is_real for f in known.components.values()))

    def _real_and_imaginary(self, formula: Formula) -> list[tuple[Fraction, bool, Formula]]:
        """The terms without and with the factor i, since FeynCalc takes a symbol such as gc1 to be real."""
        if formula not in self._split:
            groups: dict[bool, list[tuple[Fraction, Formula]]] = {}
            for term in formula.args if formula.op == "add" else (formula,):
                factors = list(term.args) if term.op == "mul" else [term]
                exact = factors[0].op == "number" and not isinstance(factors[0].args[0], float)
                n = Fraction(factors.pop(0).args[0] if exact else 1)
                rest = multiply(f for f in factors if f is not IMAGINARY_UNIT)
                groups.setdefault(IMAGINARY_UNIT in factors, []).append((n, rest))
            self._split[formula] = [
                (terms[0][0], imaginary, add(rest * (n / terms[0][0]) for n, rest in terms))
                for imaginary, terms in groups.items()
                if terms[0][0]
            ]
        return self._split[formula]

    def _entry(self, parts: Mapping[_Factor, Fraction]) -> str:
        return total((n, ["I"] * f.imaginary + [*self._scalar(f.formula), *f.tensors]) for f, n in parts.items() if n)

    def _scalar(self, formula: Formula) -> list[str]:
        if formula is ONE:
            return []
        if self._rename and formula.names:
            return [self._abbreviations.setdefault(formula, f"gc{len(self._abbreviations) + 1}")]
        return [bracketed(self._print(formula))]
