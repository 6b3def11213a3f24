"""Random Lagrangian terms, each as text for frcore and as explicit products for the brute force."""

import re
from collections import defaultdict
from itertools import count

import numpy as np

from .fields import CLASSES, FLAVOUR, SPACETIME, Field, Term, contents, derivative, g1, g2, gs, times, z
from .tensors import COLOUR, EPSILON, GAMMA, GAMMA5, PAULI, PROJECTORS, SIGMA, SIZES, levi_civita

_L, _R = PROJECTORS["L"], PROJECTORS["R"]
DIRAC = [
    *[("Ga", GAMMA)] * 4,
    ("Sig", SIGMA),
    ("ProjM", _L),
    ("ProjP", _R),
    ("ProjM", GAMMA @ _L),
    ("ProjP", GAMMA @ _R),
    ("Ga5", GAMMA5),
]
MATRICES = [
    (form.format(name), change(FLAVOUR[name]))
    for name in ("M", "H", "Un", "Or3")
    for form, change in [
        ("{}", np.array),
        ("Conjugate[{}]", np.conj),
        ("Transpose[{}]", np.transpose),
        ("HC[{}]", lambda m: m.conj().T),
    ]
]
# For each type of index: the gauge boson, and the matrix in D = ∂ + (matrix) A for a field that is not conjugated.
GAUGED = {
    "Colour": ("G", -1j * gs * COLOUR["T"]),
    "Sextet": ("G", -1j * gs * COLOUR["T6"]),
    "Gluon": ("G", -gs * COLOUR["f"]),
    "Iso": ("Wi", -0.5j * g2 * PAULI),
    "Adj": ("Wi", -g2 * levi_civita(3)),
}
BOSONS = [name for name, c in CLASSES.items() if c.spin in "SVT"]
FERMIONS = [name for name, c in CLASSES.items() if c.spin == "F"]
NUMBERS = [("1", 1), ("I", 1j), ("z", z), ("(2 - 3 I) Conjugate[z]/5", (2 - 3j) * z.conjugate() / 5)]


def call(name, indices):
    return f"{name}[{', '.join(map(str, indices))}]" if indices else name


def tensor(array, *indices):
    return [Term(1, ((array, indices),))]


class RandomTerm:
    """Puts down fields and tensors with a new name in every slot, and then joins the slots in pairs."""

    def __init__(self, random, fermions, bosons, lines, ghosts=False):
        self._random, self._count = random, count()
        self._open = defaultdict(list)
        self._texts, self._sums, self._joined = [], [], {}
        self._covariant = random.random() < 0.3
        text, number = random.choice(NUMBERS)
        self._add(text, [Term(number)])
        for _ in range(lines):
            self._line(random.choice(fermions), random.choice(fermions))
        for _ in range(ghosts):
            pair = [self._field(random.choice(["c", "cG"]), bar) for bar in random.sample([True, False], 2)]
            self._add(".".join(text for text, _ in pair), times(*(terms for _, terms in pair)))
        for name in bosons:
            self._boson(name)
        self._close()

        def renamed(indices):
            return tuple(self._joined.get(index, index) for index in indices)

        self.text = re.sub(r"\bi\d+\b", lambda m: str(self._joined.get(m[0], m[0])), " ".join(self._texts))
        self.terms = [
            Term(
                t.factor,
                tuple((array, renamed(indices)) for array, indices in t.tensors),
                tuple(f._replace(indices=renamed(f.indices), derivatives=renamed(f.derivatives)) for f in t.fields),
            )
            for t in times(*self._sums)
        ]

    def _chance(self, probability):
        return self._random.random() < probability

    def _add(self, text, terms):
        self._texts.append(text)
        self._sums.append(terms)

    def _name(self):
        return f"i{next(self._count)}"

    def _slot(self, kind, anti=False):
        self._open[kind + "bar" * (anti and kind in ("Colour", "Sextet"))].append(name := self._name())
        return name

    def _tensor(self, name, array, *kinds):
        indices = [self._slot(kind.removesuffix("bar"), kind.endswith("bar")) for kind in kinds]
        self._add(name.format(", ".join(indices)), tensor(array, *indices))

    def _field(self, name, bar, cc=False, spin=None, hidden=None):
        """A field under derivatives. With `hidden`, the text leaves out those indices, and the spinor index."""
        c, anti = CLASSES[name], bar != cc
        indices = [spin] if spin else [self._slot(kind) for kind in SPACETIME[c.spin]]
        indices += hidden or [self._slot(kind, anti) for kind in c.kinds]
        symbol, shown = name, [] if hidden is not None else list(indices)
        if hidden is None and "Gen" in c.kinds and self._chance(0.2):
            place = len(SPACETIME[c.spin]) + c.kinds.index("Gen")
            self._open["Gen"].remove(indices[place])
            indices[place] = shown[place] = self._random.randint(1, 3)
            if name != "LL" and self._chance(0.7):
                symbol += str(shown.pop(place))
        spelling = self._random.choice(["{}bar", "{}bar", "anti[{}]"]) if bar else "{}"
        head = spelling.format(symbol)
        text = call(f"CC[{head}]", shown) if cc and self._chance(0.5) else call(head, shown)
        text = f"CC[{text}]" if cc and not text.startswith("CC") else text

        def value(indices):
            return [Term(1, (), (Field(name, tuple(indices), bar, cc),))]

        for _ in range(self._random.choice([0, 0, 0, 0, 1, 1, 2])):
            mu = self._slot("Lorentz")
            covariant = self._covariant and self._chance(0.7)
            self._covariant &= not covariant or self._chance(0.5)
            text = f"{'DC' if covariant else 'del'}[{text}, {mu}]"
            value = self._differentiated(value, mu, c if covariant else None, anti)
        return text, value(indices)

    def _differentiated(self, inner, mu, charged, anti):
        def value(indices):
            terms = derivative(inner(indices), mu)
            if charged and charged.hypercharge:
                factor = (1j if anti else -1j) * g1 * charged.hypercharge
                terms += times([Term(factor, (), (Field("B", (mu,)),))], inner(indices))
            for k, kind in enumerate(charged.kinds, len(SPACETIME[charged.spin])) if charged else ():
                if kind in GAUGED:
                    (boson, matrix), a, j = GAUGED[kind], self._name(), self._name()
                    generator = (matrix.conj() if anti else matrix, (a, indices[k], j))
                    rotated = inner([*indices[:k], j, *indices[k + 1 :]])
                    terms += times([Term(1, (generator,), (Field(boson, (mu, a)),))], rotated)
            return terms

        return value

    def _boson(self, name):
        if CLASSES[name].spin == "V" and self._chance(0.25):
            self._field_strength(name)
            return
        text, terms = self._field(name, not CLASSES[name].real and self._chance(0.5))
        if self._chance(0.1):
            other, more = self._field("h", False)
            mu = self._slot("Lorentz")
            text, terms = f"del[{text} {other}, {mu}]", derivative(times(terms, more), mu)
        self._add(text, terms)

    def _field_strength(self, name):
        outer, own = [self._slot("Lorentz") for _ in range(2)], [self._slot(kind) for kind in CLASSES[name].kinds]
        dual = self._chance(0.3)
        mu, nu = (self._name(), self._name()) if dual else outer
        terms = [Term(s, (), (Field(name, (b, *own), derivatives=(a,)),)) for s, a, b in ((1, mu, nu), (-1, nu, mu))]
        if own:
            b, c = self._name(), self._name()
            structure = gs * COLOUR["f"] if name == "G" else g2 * levi_civita(3)
            terms.append(Term(1, ((structure, (*own, b, c)),), (Field(name, (mu, b)), Field(name, (nu, c)))))
        terms = times(tensor(EPSILON / 2, *outer, mu, nu), terms) if dual else terms
        self._add(call("Dual[FS]" if dual else "FS", [name, *outer, *own]), terms)

    def _line(self, row, column):
        """A bilinear. Its indices are all suppressed, or all explicit, or suppressed on the Dirac matrices only."""
        random = self._random
        ccs = [self._chance(0.3), self._chance(0.3)]
        style = random.choice(["suppressed", "suppressed", "mixed", "explicit", "reversed"])
        kinds = CLASSES[row].kinds
        if style == "suppressed" and (kinds != CLASSES[column].kinds or ("Colour" in kinds and any(ccs))):
            style = "mixed"
        first = {kind: self._name() for kind in ("Spin", *kinds)}
        last, texts, sums = dict(first), [], []
        for kind in random.choices(list(first) if style == "suppressed" else ["Spin"], k=random.randint(0, 3)):
            ends = [last[kind], self._name()]
            if kind == "Spin":
                name, array = random.choice(DIRAC)
                own = [self._slot("Lorentz") for _ in array.shape[2:]]
                shown = [5] * (name == "Ga5") + own + (ends if style in ("explicit", "reversed") else [])
                text = call(name.removesuffix("5"), shown)
            elif kind == "Gen":
                (text, array), own = random.choice(MATRICES), []
            elif kind in ("Colour", "Iso"):
                array, own = (
                    (COLOUR["T"], [self._slot("Gluon")]) if kind == "Colour" else (PAULI / 2, [self._slot("Adj")])
                )
                text = call("T" if kind == "Colour" else "Ta", own)
            else:
                continue
            last[kind] = ends[1]
            texts.append(text)
            sums.append(tensor(array, *own, *ends))
        spinors = []
        for name, bar, cc, names in ((row, True, ccs[0], first), (column, False, ccs[1], last)):
            hidden = [names[kind] for kind in kinds] if style == "suppressed" else None
            text, terms = self._field(name, bar, cc, names["Spin"], hidden)
            if self._chance(0.15):
                # left[ψbar] is the bar of left[ψ], which is ψbar P_R.
                side, inner = random.choice(["left", "right"]), self._name()
                matrix = _L if (side == "left") != bar else _R
                terms = [_with_spin(term, inner) for term in terms]
                ends = (inner, names["Spin"]) if bar else (names["Spin"], inner)
                text, terms = f"{side}[{text}]", times(terms, tensor(matrix, *ends))
            spinors.append((text, terms))
        (a, left), (b, right) = spinors
        if style == "reversed":
            self._add(" ".join([*texts, f"{b}.{a}"]), times(*sums, right, left))
        else:
            text = " ".join([*texts, f"{a}.{b}"]) if style == "explicit" else ".".join([a, *texts, b])
            self._add(text, times(*sums, left, right))

    def _close(self):
        random, slots = self._random, self._open
        for kind, anti in (("Sextet", ""), ("Sextetbar", "bar")):
            while len(slots[kind]) > len(slots["Sextet" if anti else "Sextetbar"]):
                name, kinds = ("K6bar", ["Sextet", "Colourbar"]) if anti else ("K6", ["Sextetbar", "Colour"])
                self._tensor(name + "[{}]", COLOUR[name], *kinds, kinds[1])
        while excess := len(slots["Colour"]) - len(slots["Colourbar"]):
            if abs(excess) > 2:
                self._tensor("Eps[{}]", levi_civita(3), *["Colourbar" if excess > 0 else "Colour"] * 3)
            else:
                self._add(*self._field("sq", excess in (1, -2)))
        for kind, name in (("Colour", "T"), ("Sextet", "T6")):
            while slots[kind] and len(slots["Gluon"]) < 4 and self._chance(0.6 if len(slots["Gluon"]) % 2 else 0.2):
                self._tensor(name + "[{}]", COLOUR[name], "Gluon", kind, kind + "bar")
        if len(slots["Gluon"]) == 1:
            self._add(*self._field("so", False))
        for _ in range(len(slots["Gluon"]) % 2 or 2 * (len(slots["Gluon"]) > 2 and self._chance(0.5))):
            name = random.choice("fd")
            self._tensor("f[{}]" if name == "f" else "dSUN[{}]", COLOUR[name], *["Gluon"] * 3)
        self._close_flavour()
        while len(slots["Lorentz"]) > 2 and len(slots["Lorentz"]) < 9 and self._chance(0.25):
            self._tensor("Eps[{}]", EPSILON, *["Lorentz"] * 4)
        if slots["Lorentz"] and self._chance(0.15):
            self._tensor("ME[{}]", np.eye(4), "Lorentz", "Lorentz")
        if len(slots["Lorentz"]) % 2:
            mu = self._slot("Lorentz")
            self._add(f"Z[{mu}]", [Term(1, (), (Field("Z", (mu,)),))])
        for kind in SIZES:
            names, others = slots[kind], slots[kind + "bar"]
            if others:
                random.shuffle(others)
            else:
                names, others = self._paired(names)
            self._joined |= dict(zip(others, names, strict=True))

    def _close_flavour(self):
        slots = self._open
        if len(slots["Iso"]) > 1 and self._chance(0.4):
            self._tensor("Eps[{}]", levi_civita(2), "Iso", "Iso")
        if len(slots["Iso"]) > 1 and self._chance(0.5):
            self._tensor("PauliSigma[{}]", PAULI, "Adj", "Iso", "Iso")
        if len(slots["Adj"]) > 2 and self._chance(0.7):
            self._tensor("Eps[{}]", levi_civita(3), "Adj", "Adj", "Adj")
        if slots["Gen"] and self._chance(0.2):
            index = self._random.choice(slots["Gen"])
            text, array = self._random.choice([("y[{}]", FLAVOUR["y"]), ("Abs[y[{}]]^-1", 1 / abs(FLAVOUR["y"]))])
            self._add(text.format(index), tensor(array, index))
        if slots["Gen"] and self._chance(0.2):
            ends = slots["Gen"].pop(0), self._slot("Gen")
            self._add(call("IndexDelta", ends), tensor(np.eye(3), *ends))
        while slots["Gen"] and len(slots["Gen"]) < 9 and self._chance(0.55):
            name = self._random.choice(["M", "H", "Un", "Un", "Or3", "X3", "y", "Eps"])
            array = {**FLAVOUR, "Eps": levi_civita(3)}[name]
            conjugate = self._chance(0.4)
            text = f"Conjugate[{name}[{{}}]]" if conjugate else name + "[{}]"
            self._tensor(text, array.conj() if conjugate else array, *["Gen"] * array.ndim)
        for kind in ("Gen", "Iso", "Adj"):
            if len(slots[kind]) % 2:
                self._joined[slots[kind].pop(self._random.randrange(len(slots[kind])))] = self._random.randint(1, 2)

    def _paired(self, names):
        """Neighbouring slots tend to be on one tensor, where joining them gives zero. So that is made rare."""
        for _ in range(4):
            self._random.shuffle(names)
            if all(abs(int(a[1:]) - int(b[1:])) > 2 for a, b in zip(names[::2], names[1::2], strict=True)):
                break
        return names[::2], names[1::2]


def _with_spin(term, index):
    *bosons, spinor = term.fields
    return term._replace(fields=(*bosons, spinor._replace(indices=(index, *spinor.indices[1:]))))


def random_lagrangian(random):
    """The text and the products of one or two terms. They draw on few classes, so that fields are often identical."""
    while True:
        fermions, pool = random.sample(FERMIONS, random.randint(1, 3)), random.sample(BOSONS, random.randint(1, 3))
        lines = random.choice([0, 0, 1, 1, 1, 2, 2])
        ghosts = random.choice([0] * 8 + [1, 1, 2]) if lines < 2 else 0
        bosons = random.choices(pool, k=max(0, random.choice([3, 3, 4, 4, 5]) - 2 * lines - 2 * ghosts))
        parts = [RandomTerm(random, fermions, bosons, lines, ghosts) for _ in range(random.randint(1, 2))]
        terms = [term for part in parts for term in part.terms]
        small = len(terms) <= 12 and all(
            len(t.fields) <= 6 and sum(len(f.derivatives) for f in t.fields) <= 4 for t in terms
        )
        if small and len(contents(terms)) <= 30:
            return " + ".join(part.text for part in parts), terms
