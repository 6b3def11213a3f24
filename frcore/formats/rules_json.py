"""Vertices as JSON, and back. docs/output-formats.md gives the schema."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, TypeVar

from frcore.algebra.formula import CONDITIONALS, FUNCTIONS, Formula, number, symbol
from frcore.algebra.structures import Chain, Index, LorentzProduct, LorentzStructure, Tensor, Vector
from frcore.errors import FrcoreError, Location, did_you_mean
from frcore.model.model import Model
from frcore.model.parameters import InternalParameter
from frcore.model.vertices import Coupling, Leg, Vertex, VertexTerm
from frcore.text import read_text

FORMAT, VERSION = "frcore-rules", 1
_MOST_BYTES = 1_000_000_000
_VECTORS = {"mu": "index", "nu": "index2", "p": "momentum", "alpha": "dummy"}
_OPERANDS = {"I": 0, "pi": 0, "pow": 2, **dict.fromkeys(FUNCTIONS, 1), **dict.fromkeys(CONDITIONALS, 4)}
_T = TypeVar("_T")


def format_rules(model: Model, vertices: Iterable[Vertex]) -> str:
    """The vertices as JSON, with one parameter or vertex on each line."""
    vertices = tuple(vertices)
    formulas = {*(p.formula for p in model.internal), *(t.coupling.formula for v in vertices for t in v.terms)}
    # An external parameter is a real number, but may have been declared complex.
    conjugable = {n.args[0] for formula in formulas for n in formula.nodes() if n.op == "symbol" and not n.is_real}
    parameters = [
        {
            "name": p.name,
            "complex": p.is_complex if isinstance(p, InternalParameter) else p.name in conjugable,
            "value": _complex(model.values[p.name]),
            "formula": _formula(p.formula) if isinstance(p, InternalParameter) else None,
        }
        for p in model.parameters.values()
    ]
    rules = [{"legs": list(map(_leg, v.legs)), "terms": [_term(t, model) for t in v.terms]} for v in vertices]

    def lines(items: Iterable[object]) -> str:
        return "[" + ",".join("\n" + json.dumps(item, allow_nan=False) for item in items) + "\n]"

    start = json.dumps({"format": FORMAT, "version": VERSION, "model": model.name})[:-1]
    return f'{start},\n"parameters": {lines(parameters)},\n"vertices": {lines(rules)}}}\n'


def _complex(value: complex) -> list[float] | None:
    return [value.real + 0.0, value.imag + 0.0] if math.isfinite(abs(value)) else None


def _formula(formula: Formula) -> object:
    if formula.op == "number" and isinstance(value := formula.args[0], Fraction):
        return ["rational", value.numerator, value.denominator]
    return [formula.op, *map(_formula, formula.args)] if formula.op not in ("number", "symbol") else formula.args[0]


def _leg(leg: Leg) -> object:
    pdg = leg.particle.pdg * (-1 if leg.anti else 1) if leg.particle else None
    return {
        "class": leg.particle_class.name,
        "member": leg.particle.symbol if leg.particle else None,
        "anti": leg.anti,
        "name": leg.name,
        "pdg": pdg,
        "spin": leg.spin,
        "colour": leg.colour,
    }


def _term(term: VertexTerm, model: Model) -> object:
    formula = term.coupling.formula
    try:
        value = _complex(formula.evaluate(model.values))
    except (ArithmeticError, ValueError):
        value = None
    return {
        "coupling": _formula(formula),
        "value": value,
        "orders": dict(term.coupling.orders),
        "colour": list(map(_tensor, term.colour)),
        "flavour": list(map(_tensor, term.flavour)),
        "lorentz": [_product(factor, product) for factor, product in term.lorentz.terms],
    }


def _tensor(tensor: Tensor) -> object:
    indices = [i if isinstance(i, int) else i._asdict() for i in tensor.indices]
    return {"name": tensor.name, "indices": indices, "conjugate": tensor.conjugate}


def _product(factor: int | Fraction, product: LorentzProduct) -> object:
    return {
        "factor": [factor.numerator, factor.denominator],
        "dots": [list(map(str, pair)) for pair in product.dots],
        "epsilons": [list(map(str, vectors)) for vectors in product.epsilons],
        "chains": [{**chain._asdict(), "gammas": list(map(str, chain.gammas))} for chain in product.chains],
    }


def read_rules(path: str | os.PathLike[str], model: Model) -> tuple[Vertex, ...]:
    """The vertices in a file that `format_rules` wrote. Their particles and parameters must be those of `model`."""
    file = os.fspath(path)
    try:
        data = json.loads(read_text(path, _MOST_BYTES))
    except json.JSONDecodeError as error:
        raise FrcoreError(f"this is no JSON: {error.msg}", Location(file, error.lineno, error.colno)) from None
    except (RecursionError, ValueError):
        raise FrcoreError(f"{file} is nested too deeply, or holds a number that is too long") from None
    if not isinstance(data, dict) or data.get("format") != FORMAT:
        raise FrcoreError(f"{file} holds no Feynman rules", hint="`frcore rules --format json` writes them.")
    if data.get("version") != VERSION:
        raise FrcoreError(f"{file} has version {data.get('version')!r}, and this frcore reads version {VERSION}")
    reader = _Reader(model, file)
    try:
        reader.each(data, "parameters", reader.parameter)
        return reader.each(data, "vertices", reader.vertex)
    except RecursionError:
        raise FrcoreError(f"{file} has a formula that is nested too deeply") from None


class _Reader:
    """Checks everything that it reads, and names the place of a fault, such as `vertices[3].terms[0]`."""

    def __init__(self, model: Model, file: str) -> None:
        self._model, self._file = model, file
        self._classes = {c.name: c for c in model.PartList}
        self._place: list[str] = []
        self._complex = {p.name for p in model.internal if p.is_complex}
        self._legs: tuple[Leg, ...] = ()

    def _error(self, problem: str, hint: str = "") -> FrcoreError:
        return FrcoreError(f"in {'.'.join(self._place) or 'the top level'} of {self._file}, {problem}", hint=hint)

    def _get(self, data: Any, key: str, kind: type[_T]) -> _T:
        value = data.get(key) if isinstance(data, dict) else None
        if type(value) is not kind:
            raise self._error(f'"{key}" is missing, or is no {kind.__name__}')
        return value

    def each(self, data: Any, key: str, read: Callable[[Any], _T]) -> tuple[_T, ...]:
        found = []
        for k, item in enumerate(self._get(data, key, list)):
            self._place.append(f"{key}[{k}]")
            found.append(read(item))
            self._place.pop()
        return tuple(found)

    def _known(self, name: object, names: Iterable[str], what: str) -> FrcoreError:
        hint = did_you_mean(str(name), names) or "Load the model with the restrictions that the file was written with."
        return self._error(f"{name!r} is no {what} of {self._model.name}", hint)

    def parameter(self, data: Any) -> None:
        if self._get(data, "complex", bool):
            self._complex.add(self._get(data, "name", str))

    def vertex(self, data: Any) -> Vertex:
        self._legs = self.each(data, "legs", self._leg)
        return Vertex(legs=self._legs, terms=self.each(data, "terms", self._term))

    def _leg(self, data: Any) -> Leg:
        name, anti = self._get(data, "class", str), self._get(data, "anti", bool)
        if name not in self._classes:
            raise self._known(name, self._classes, "particle class")
        its = self._classes[name]
        member, members = data.get("member"), {p.symbol: p for p in its.members}
        if member is not None and self._get(data, "member", str) not in members:
            raise self._known(member, members, f"member of the class {name}")
        if anti and its.self_conjugate:
            raise self._error(f"{name} has no antiparticle")
        return Leg(particle_class=its, particle=members.get(member), anti=anti)

    def _term(self, data: Any) -> VertexTerm:
        orders = self._get(data, "orders", dict)
        return VertexTerm(
            coupling=Coupling(
                self._formula(data.get("coupling")), tuple((n, self._get(orders, n, int)) for n in sorted(orders))
            ),
            colour=self.each(data, "colour", self._tensor),
            flavour=self.each(data, "flavour", self._tensor),
            lorentz=LorentzStructure(self.each(data, "lorentz", self._product)),
        )

    def _formula(self, data: Any) -> Formula:
        if type(data) is int or (type(data) is float and math.isfinite(data)):
            return number(data)
        if isinstance(data, str):
            if data not in self._model.parameters:
                raise self._known(data, self._model.parameters, "parameter")
            return symbol(data, real=data not in self._complex)
        op, *args = data if isinstance(data, list) and data else [None]
        if op == "rational":
            return number(self._fraction(args))
        if not isinstance(op, str) or not (len(args) > 1 if op in ("add", "mul") else _OPERANDS.get(op) == len(args)):
            raise self._error(f"{json.dumps(data)[:60]} is no formula")
        return Formula(op, *map(self._formula, args))

    def _fraction(self, pair: list[Any]) -> int | Fraction:
        if list(map(type, pair)) != [int, int] or pair[1] < 1:
            raise self._error(f"{json.dumps(pair)[:60]} is no numerator and denominator")
        return Fraction(*pair) if pair[0] % pair[1] else int(pair[0] // pair[1])

    def _number_of_leg(self, leg: int) -> int:
        if not 1 <= leg <= len(self._legs):
            raise self._error(f"there is no leg {leg}")
        return leg

    def _tensor(self, data: Any) -> Tensor:
        indices = self.each(data, "indices", self._index)
        return Tensor(self._get(data, "name", str), indices, self._get(data, "conjugate", bool))

    def _index(self, data: Any) -> Index | int:
        if type(data) is int and data > 0:
            return data
        kind, leg = self._get(data, "kind", str), self._get(data, "leg", int)
        if kind not in self._model.indices:
            raise self._known(kind, self._model.indices, "index")
        return Index(kind, leg if leg < 0 else self._number_of_leg(leg), self._get(data, "slot", int))

    def _product(self, data: Any) -> tuple[int | Fraction, LorentzProduct]:
        dots = self.each(data, "dots", lambda pair: self._vectors(pair, 2))
        return self._fraction(self._get(data, "factor", list)), LorentzProduct(
            tuple((a, b) for a, b in dots),
            self.each(data, "epsilons", lambda vectors: self._vectors(vectors, 4)),
            self.each(data, "chains", self._chain),
        )

    def _vectors(self, data: Any, count: int) -> tuple[Vector, ...]:
        if not isinstance(data, list) or len(data) != count:
            raise self._error(f"there must be {count} indices or momenta")
        return tuple(map(self._vector, data))

    def _vector(self, data: Any) -> Vector:
        match = re.fullmatch(r"(mu|nu|p|alpha)([0-9]{1,4})", data) if isinstance(data, str) else None
        if match is None:
            raise self._error(f"{json.dumps(data)[:60]} is no index or momentum, such as mu1 or p2")
        return Vector(_VECTORS[match[1]], int(match[2]) if match[1] == "alpha" else self._number_of_leg(int(match[2])))

    def _chain(self, data: Any) -> Chain:
        row, column = (self._number_of_leg(self._get(data, end, int)) for end in ("row", "column"))
        projector = self._get(data, "projector", str)
        if projector not in ("L", "R", ""):
            raise self._error('"projector" must be "L", "R" or ""')
        return Chain(row, column, self.each(data, "gammas", self._vector), projector)
