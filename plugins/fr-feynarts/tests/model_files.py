"""A numerical reading of `.gen` and `.mod` files, by the rules in FeynArts' manual and source.

It imports nothing of the writer. `test_calibration.py` holds it to files that others wrote.
"""

import cmath
import random
from fractions import Fraction
from functools import cache
from itertools import count, permutations, product
from math import prod

import numpy as np

from frcore import Report
from frcore.wolfram import Complex, Evaluator, Expr, Symbol, input_form

from . import contraction as c

# What FeynArts has defined by the time that it reads a model.
_PRELUDE = """
Names[_] = {}; Attributes[FAPrint] = {HoldAll}; Attributes[IndexDelta] = {Orderless};
IndexDelta[i_Integer, j_Integer] := If[i == j, 1, 0];
LeviCivita[x__] := Signature[{x}] LeviCivita @@ Sort[{x}] /; !OrderedQ[{x}];
"""
_FUNCTIONS = {name.capitalize(): getattr(cmath, name) for name in ("sin", "cos", "tan", "exp", "log", "sinh", "cosh")}
_FUNCTIONS |= {"ArcSin": cmath.asin, "ArcCos": cmath.acos, "ArcTan": cmath.atan, "Abs": abs, "Tanh": cmath.tanh}
_FUNCTIONS |= {"Re": lambda z: z.real, "Im": lambda z: z.imag, "Conjugate": lambda z: z.conjugate()}
_FUNCTIONS |= {"Cot": lambda z: 1 / cmath.tan(z), "Sec": lambda z: 1 / cmath.cos(z), "Csc": lambda z: 1 / cmath.sin(z)}
_FUNCTIONS |= {"Plus": lambda *z: sum(z), "Times": lambda *z: prod(z), "Power": lambda a, b: (a + 0j) ** b}
_fresh = count()


def head(value):
    return str(value.head) if isinstance(value, Expr) else ""


def factors_of(value):
    return value.args if head(value) == "Times" else (value,)


def substitute(value, rules):
    if isinstance(value, Expr):
        return Expr(substitute(value.head, rules), tuple(substitute(arg, rules) for arg in value.args))
    return rules.get(value, value) if isinstance(value, Symbol) else value


def symbols_in(value):
    if isinstance(value, Expr):
        return [s for part in (value.head, *value.args) for s in symbols_in(part)]
    return [value] if isinstance(value, Symbol) else []


def number(value, values):
    if isinstance(value, int | float | Fraction | Complex):
        return complex(value)
    if head(value) in _FUNCTIONS:
        return _FUNCTIONS[head(value)](*(number(arg, values) for arg in value.args))
    name = input_form(value).replace(" ", "")
    return {"Pi": cmath.pi, "E": cmath.e}.get(name) or values[name]


def signed_field(value):
    """Whether a field has a minus sign, and the field."""
    return head(value) == "Times", factors_of(value)[-1]


class ModelFiles:
    """`values` gives numbers to symbols that the files leave open. `levi_civita` is LeviCivita^{0123}."""

    def __init__(self, *files, values=None, levi_civita=-1j, before=""):
        self.report = Report()
        self.ev = Evaluator(self.report)
        self.ev.run(_PRELUDE + before)
        for file in files:
            self.ev.get(file)
        self.values, self._levi_civita = dict(values or {}), levi_civita
        for name in ("M$ExtParams", "M$Masses", "M$Widths", "M$IntParams") if values is None else ():
            self.values |= {str(k): number(v, {}) for k, v in self.rules(name).items()}
        self.classes = {
            equation.args[0]: {str(rule.args[0]): rule.args[1] for rule in equation.args[1].args}
            for equation in self.list("M$ClassesDescription")
        }
        self.generic = {}
        for equation in self.list("M$GenericCouplings"):
            legs = [factors_of(leg)[-1] for leg in equation.args[0].args]
            coupling, vector = equation.args[1].args
            self.generic["".join(head(leg) for leg in legs)] = legs, coupling.head.args[0], vector.args
        abbreviations = "M$FACouplings" if self.ev.own_value(Symbol("M$FACouplings")) else "{}"
        self.couplings = [
            ([signed_field(leg) for leg in e.args[0].args], [entry.args[0] for entry in e.args[1].args])
            for e in self.list(f"M$CouplingMatrices /. {abbreviations}")
        ]
        self._kinematic_value, self._terms = cache(self._kinematic_value), cache(self._terms)
        self._table, self._network, self.lookup = cache(self._table), cache(self._network), cache(self.lookup)

    def list(self, code):
        return self.ev.run(code).args

    def text(self, code):
        return input_form(self.ev.run(code))

    def rules(self, code):
        return dict(rule.args for rule in self.list(code))

    def index_sizes(self, field):
        indices = self.classes[field.head(field.args[0])]["Indices"].args
        return [self.ev.run(f"Length[IndexRange[{input_form(i)}] /. NoUnfold -> Identity]") for i in indices]

    def totals(self, model, shuffle=True, classes=None):
        """The numbers of all couplings. With `shuffle`, each is asked for with its legs in a random order."""
        classes = classes or self._model_classes(model)
        totals, generator = c.Totals(), random.Random(1)
        for fields, vector in self.couplings:
            if not any(entry != 0 for entry in vector):
                continue
            legs, ends = [], []
            for k, (anti, field) in enumerate(fields):
                its, member, conjugated = classes[field.head(field.args[0])]
                legs.append((its.name, anti != conjugated, member, len(its.members)))
                roles = [role for role in c.index_roles(its) if not (member and role == "flavour")]
                indices = field.args[1].args if len(field.args) > 1 else ()
                ends += [(i, k, *both) for i, *both in zip(indices, roles, self.index_sizes(field), strict=True)]
            order = list(range(len(fields)))
            if shuffle:
                generator.shuffle(order)
                order.sort(key=lambda k, fields=fields: head(fields[k][1]))

            def terms_at(slots, fields=fields, vector=vector, order=tuple(order), ends=tuple(ends)):
                return self._vertex(fields, vector, order, ends, slots)

            totals.add(legs, terms_at)
        return totals

    def _model_classes(self, model):
        """The class of the model for each class of the files, and which member if it is just one."""
        named = {its.name: (its, None, False) for its in model.PartList}
        translation = self.rules("FR$ClassesTranslation") if self.ev.own_value(Symbol("FR$ClassesTranslation")) else {}
        if not translation:
            return {Symbol(its.spin)(its.number): named[its.name] for its in model.PartList}
        for its in model.PartList:
            named |= {p.symbol: (its, k, False) for k, p in enumerate(its.members, 1) if its.flavour_index}
        return {field: named[str(name)] for name, field in translation.items()}

    def _vertex(self, fields, vector, order, ends, slots):
        """The terms of the vertex whose leg k is leg `order[k]` of the coupling."""
        spins = "".join(head(field) for _, field in fields)
        assert len(vector) == len(self.generic[spins][2]), f"{fields} does not fit its generic coupling"
        asked = tuple(slots[k] for k in order)
        ghosts = sorted((not anti, k) for k, (anti, field) in enumerate(fields) if head(field) == "U")
        sign = c.sign_of([slots[k] for _, k in ghosts])
        vectors = tuple((index, role, slots[k], size) for index, k, role, size in ends)
        sizes = tuple((index, size) for index, _, _, size in ends)
        for k, (flip, found) in enumerate(self.lookup(spins, order)):
            if vector[found] != 0:
                kinematic = sign * flip * self._kinematic_value(spins, k, asked)
                for n, tensors in self._terms(vector[found], sizes):
                    yield kinematic * n * self._network(tensors, vectors)

    def lookup(self, spins, order):
        """For each kinematic element, its sign and place once the legs are in the order of the coupling."""
        legs, symmetry, elements = self.generic[spins]
        places = {_without_sum(e)[0]: k for k, e in enumerate(elements)}
        assert len(places) == len(elements), f"the kinematic vector of {spins} has duplicates"
        names = {}
        for old, new in zip(legs, [legs[k] for k in order], strict=True):
            names |= dict(zip(symbols_in(old)[2:], symbols_in(new)[2:], strict=True))
        fermions = [k for k in order if spins[k] == "F"]
        found = []
        for element in elements:
            body, summed = _without_sum(element)
            image = substitute(body, names)
            if fermions != sorted(fermions):
                image = Symbol("ReplaceAll")(image, Symbol("M$FlippingRules"))
            image = self.ev.evaluate(image)
            for sign, renamed in product((1, -1) if symmetry == -1 else (1,), permutations(summed)):
                wanted = Symbol("Times")(sign, substitute(image, dict(zip(summed, renamed, strict=True))))
                if (place := places.get(self.ev.evaluate(wanted))) is not None:
                    found.append((sign, place))
                    break
            else:
                raise AssertionError(f"the kinematic vector of {spins} lacks {input_form(image)}")
        return found

    def _kinematic_value(self, spins, k, slots):
        legs, _, elements = self.generic[spins]
        vectors = {}
        for leg, slot in zip(legs, slots, strict=True):
            vectors[leg.args[1]] = c.momentum(slot, len(slots))
            for index in leg.args[2].args if len(leg.args) > 2 else ():
                vectors[index] = slot if head(leg) == "F" else c.random_vector("polarisation", slot)
        return self.lorentz(elements[k], vectors, slots)

    def lorentz(self, value, vectors, slots):
        if not isinstance(value, Expr):
            return vectors[value] if isinstance(value, Symbol) else complex(value)
        name = head(value)
        if name == "IndexSum":
            body, summed = _without_sum(value)
            return sum(sign * self.lorentz(body, vectors | basis, slots) for sign, basis in c.lorentz_sum(summed))
        parts = [self.lorentz(arg, vectors, slots) for arg in value.args]
        if name == "Times":
            # Fermion lines commute; their ends give the sign that FeynArts gives to a diagram.
            ends = [vectors[i] for f in value.args if head(f).startswith("DiracObject") for i in f.args]
            return prod(parts) * c.sign_of(ends) * prod(map(c.sign_of, zip(ends[::2], ends[1::2], strict=True)))
        if name.startswith("DiracObject"):
            matrices = [self.lorentz(arg, vectors, slots) for arg in value.head.args]
            return c.bilinear(parts[0], matrices, parts[1]) * c.sign_of(parts)
        return {
            "Plus": lambda: sum(parts),
            "Power": lambda: parts[0] ** parts[1],
            "FourVector": lambda: c.dot(*parts) if len(parts) == 2 else parts[0],
            "MetricTensor": lambda: c.dot(*parts),
            "ScalarProduct": lambda: c.dot(*parts),
            "LeviCivita": lambda: self._levi_civita * c.epsilon(parts),
            "DiracMatrix": lambda: c.slash(parts[0]),
            "DiracSlash": lambda: c.slash(parts[0]),
            "ChiralityProjector": lambda: c.projector(parts[0]),
            "NonCommutative": lambda: c.bilinear(slots[0], parts, slots[1]) * c.sign_of(slots[:2]),
        }[name]()

    def _terms(self, value, sizes):
        """An entry of a coupling vector as a sum of numbers times products of (tensor, sizes of its indices)."""
        known, name = dict(sizes), head(value)
        if name == "IndexSum":
            fresh = {i.args[0]: Symbol(f"summed{next(_fresh)}") for i in value.args[1:]}
            new = tuple((fresh[i.args[0]], i.args[-1]) for i in value.args[1:])
            ones = tuple((1, (pair,)) for pair in new)
            return [(n, ones + tensors) for n, tensors in self._terms(substitute(value.args[0], fresh), sizes + new)]
        found = symbols_in(value)
        indices = tuple((s, known[s]) for s in dict.fromkeys(found) if s in known)
        if not indices and Symbol("IndexSum") not in found:
            return [(number(self.ev.evaluate(value), self.values), ())]
        if name == "Plus":
            return [term for arg in value.args for term in self._terms(arg, sizes)]
        if name == "Times" or (name == "Power" and value.args[1] in (2, 3, 4)):
            factors = value.args if name == "Times" else value.args[:1] * value.args[1]
            choices = product(*(self._terms(factor, sizes) for factor in factors))
            return [(prod(n for n, _ in its), sum((t for _, t in its), ())) for its in choices]
        return [(1, ((value, indices),))]

    def _network(self, tensors, vectors):
        factors = [(c.random_vector(role, slot, size), [index]) for index, role, slot, size in vectors]
        for tensor, indices in tensors:
            name = head(tensor)
            if name == "SUNT":
                *gluons, row, column = tensor.args
                line = [row, *((next(_fresh),) for _ in gluons[1:]), column]
                if row == column == 0:
                    line[0] = line[-1] = (next(_fresh),)
                factors += [(c.SU3["T"], [a, *line[k : k + 2]]) for k, a in enumerate(gluons)]
            elif name == "SUNF" and len(tensor.args) == 4:
                x = (next(_fresh),)
                factors += [(c.SU3["f"], [*tensor.args[:2], x]), (c.SU3["f"], [x, *tensor.args[2:]])]
            elif name in ("SUNF", "K6", "K6bar", "T6"):
                factors.append((c.SU3["f" if name == "SUNF" else name], tensor.args))
            elif name == "IndexEps" and not self.ev.has_definitions(tensor.head):
                factors.append((c.antisymmetric(3, 3), tensor.args))  # FormCalc's colour tensor
            else:
                factors.append((self._table(tensor, indices), [index for index, _ in indices]))
        return c.contract(factors)

    def _table(self, tensor, indices):
        table = np.zeros([size for _, size in indices], complex)
        for choice in np.ndindex(table.shape):
            fixed = {index: k + 1 for (index, _), k in zip(indices, choice, strict=True)}
            table[choice] = number(self.ev.evaluate(substitute(tensor, fixed)), self.values)
        return table


def _without_sum(element):
    if head(element) != "IndexSum":
        return element, []
    return element.args[0], [iterator.args[0] for iterator in element.args[1:]]
