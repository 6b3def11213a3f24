"""The model of model.fr in numbers, and the vertices of a Lagrangian by brute force.

Each field is a sum of plane waves, one for each leg. The vertex is the part of iL that is linear in every wave.
"""

from functools import cached_property, reduce
from itertools import product
from typing import NamedTuple

import numpy as np

from .tensors import GAMMA0, PROJECTORS, SIZES, WICK, C, contract, sign_of


class Class(NamedTuple):
    spin: str
    real: bool
    kinds: tuple = ()
    hypercharge: float = 0


PHYSICAL = {
    "h": Class("S", True),
    "ph": Class("S", False, (), 2),
    "sn": Class("S", True, ("Gen",)),
    "sq": Class("S", False, ("Gen", "Colour")),
    "so": Class("S", True, ("Gluon",)),
    "sx": Class("S", False, ("Sextet",)),
    "A": Class("V", True),
    "Z": Class("V", True),
    "W": Class("V", False),
    "G": Class("V", True, ("Gluon",)),
    "X": Class("T", True),
    "psi": Class("F", False, (), -1),
    "l": Class("F", False, ("Gen",)),
    "q": Class("F", False, ("Gen", "Colour"), 2 / 3),
    "chi": Class("F", True),
    "lam": Class("F", True),
    "n": Class("F", True, ("Gen",)),
    "go": Class("F", True, ("Gluon",)),
    "c": Class("U", False),
    "cG": Class("U", False, ("Gluon",)),
}
CLASSES = PHYSICAL | {
    "Phi": Class("S", False, ("Iso",), 1 / 2),
    "B": Class("V", True),
    "Wi": Class("V", True, ("Adj",)),
    "LL": Class("F", False, ("Iso", "Gen"), -1 / 2),
    "mix": Class("F", False),
}
SPACETIME = {"S": (), "U": (), "F": ("Spin",), "V": ("Lorentz",), "T": ("Lorentz", "Lorentz")}

g1, g2, gs, v, th, phase, z = 0.4, 0.7, 1.2, 1.7, 0.5, 0.9, 0.6 + 0.3j
_cos, _sin = np.cos(th), np.sin(th)


def _table(rank, entry):
    return np.fromfunction(lambda *indices: entry(*(i + 1 for i in indices)), (3,) * rank)


FLAVOUR = {
    "y": _table(1, lambda i: i + th * 1j / i),
    "M": _table(2, lambda i, j: i / j + 1j * th * (i + j**2) / 5),
    "H": _table(2, lambda i, j: i * j / 4 + 1j * th * (i - j)),
    "Un": _table(2, lambda i, j: np.exp(1j * (2 * np.pi * i * j / 3 + th * i)) / np.sqrt(3)),
    "Or3": np.array([[_cos, _sin, 0], [0, 0, 1], [_sin, -_cos, 0]]),
    "X3": _table(3, lambda i, j, k: (i + j**2 * k + 1j * th * k**2 * i) / 9),
}
_VEV = np.array([0, v / np.sqrt(2)])


class Wave:
    """An incoming particle of the class `name`. `parts` has a vector for each type of index."""

    def __init__(self, name, anti, momentum, parts):
        self.name, self.anti, self.momentum, self.parts = name, anti, momentum, parts
        self._values = {}

    @classmethod
    def random(cls, generator, name, anti=False, member=0):
        def vector(size):
            return generator.uniform(-1, 1, size) + 1j * generator.uniform(-1, 1, size)

        parts = {kind: vector(size) for kind, size in SIZES.items()}
        parts |= {"Gen": np.eye(3)[member - 1]} if member else {}
        return cls(name, anti, vector(4), parts)

    @cached_property
    def conjugate(self):
        """The wave that makes the fields real, when it is added to this one."""
        parts = {kind: part.conj() for kind, part in self.parts.items()}
        parts["Lorentz"], parts["Spin"] = WICK**2 * parts["Lorentz"], C @ GAMMA0.T @ parts["Spin"]
        return Wave(self.name, not self.anti and not CLASSES[self.name].real, -(WICK**2) * self.momentum.conj(), parts)

    def field(self, name, bar=False, cc=False):
        """This wave's part of a field: ψ, ψ̄ = ψ† γ0, ψ^c = C ψ̄^T, or the bar of ψ^c."""
        if (name, bar, cc) not in self._values:
            spin = CLASSES[name].spin
            if bar:
                value = self.conjugate.field(name, False, cc).conj()
                for axis in range(len(SPACETIME[spin])):
                    matrix = GAMMA0.T if spin == "F" else np.diag(WICK**2)
                    value = np.moveaxis(np.tensordot(matrix, value, (1, axis)), 0, axis)
            else:
                value = np.tensordot(C, self.field(name, True), 1) if cc else self._plain(name)
            self._values[name, bar, cc] = value
        return self._values[name, bar, cc]

    def _plain(self, name):
        field, left, right = self.field, PROJECTORS["L"], PROJECTORS["R"]
        match name:
            case "Phi":
                return np.array([-1j * field("ph"), (field("h") + 1j * field("sn")[1]) / np.sqrt(2)])
            case "B":
                return _cos * field("A") - _sin * field("Z")
            case "Wi":
                plus, minus = field("W") / np.sqrt(2), field("W", True) / np.sqrt(2)
                return np.stack([plus + minus, 1j * (plus - minus), _sin * field("A") + _cos * field("Z")], 1)
            case "LL":
                return np.stack([left @ field("n") @ FLAVOUR["Un"].T, left @ field("l")], 1)
            case "mix":
                # As in FeynRules, right[CC[l]] projects the conjugate field.
                return z * left @ field("psi") + right @ field("l", cc=True)[:, 2] + 1j * field("lam")
        kinds = SPACETIME[CLASSES[name].spin] + CLASSES[name].kinds
        value = reduce(np.multiply.outer, [self.parts[kind] for kind in kinds], np.array(1.0))
        return value * (name == self.name and not self.anti) * (np.exp(-0.5j * phase) if name == "lam" else 1)


class Field(NamedTuple):
    name: str
    indices: tuple
    bar: bool = False
    cc: bool = False
    derivatives: tuple = ()


class Term(NamedTuple):
    """A number times tensors, each an (array, indices), times fields in this order."""

    factor: complex
    tensors: tuple = ()
    fields: tuple = ()


def times(*sums):
    return [
        Term(np.prod([t.factor for t in ts]), sum((t.tensors for t in ts), ()), sum((t.fields for t in ts), ()))
        for ts in product(*sums)
    ]


def derivative(terms, index):
    return [
        t._replace(fields=(*t.fields[:k], f._replace(derivatives=(*f.derivatives, index)), *t.fields[k + 1 :]))
        for t in terms
        for k, f in enumerate(t.fields)
    ]


def _has_vev(field):
    return field.name == "Phi" and not field.derivatives


_PROBES = [
    Wave.random(np.random.default_rng(0), name, anti)
    for name, c in PHYSICAL.items()
    for anti in ([False] if c.real else [False, True])
]


def contents(terms):
    """Every set of three or more legs, as sorted (class, anti), that the terms may couple."""
    found = set()
    for fields in {tuple(f._replace(indices=(), derivatives=f.derivatives and (0,)) for f in t.fields) for t in terms}:
        options = [
            [(w.name, w.anti) for w in _PROBES if w.field(f.name, f.bar, f.cc).any()] + [None] * _has_vev(f)
            for f in fields
        ]
        found |= {tuple(sorted(filter(None, choice))) for choice in product(*options)}
    return sorted(content for content in found if len(content) > 2)


def brute_force(terms, waves):
    """The contribution to the vertex of each way to give the waves to the fields."""
    parts = []
    for term in terms:
        if len(term.fields) < len(waves):
            continue
        options = [
            [k for k, wave in enumerate(waves) if wave.field(f.name, f.bar, f.cc).any()] + [None] * _has_vev(f)
            for f in term.fields
        ]
        for choice in product(*options):
            legs = [k for k in choice if k is not None]
            if sorted(legs) != list(range(len(waves))):
                continue
            factors = list(term.tensors)
            for f, k in zip(term.fields, choice, strict=True):
                factors.append((_VEV if k is None else waves[k].field(f.name, f.bar, f.cc), f.indices))
                factors += [(-1j * waves[k].momentum, (index,)) for index in f.derivatives]
            sign = sign_of([k for k in legs if CLASSES[waves[k].name].spin in "FU"])
            parts.append(1j * sign * term.factor * contract(factors))
    return parts
