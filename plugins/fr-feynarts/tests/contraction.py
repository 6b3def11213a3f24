"""One number for each vertex between classes: every leg is contracted with fixed random vectors.

The legs of a vertex are sorted into slots, and each slot has its own momentum, polarisation, spinor, colour and
flavour. A spinor w is w as a column and w^T C as a row, and anticommutes. So the number depends neither on the
order of the legs nor on the fermion flow, the basis, or whether flavours are written out.
"""

from collections import defaultdict
from functools import cache
from itertools import combinations, permutations, product
from math import prod

import numpy as np

METRIC = np.array([1, -1, -1, -1])
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
_0, _1 = np.zeros((2, 2)), np.eye(2)
GAMMA = np.array([np.block([[_0, _1], [_1, _0]]), *(np.block([[_0, s], [-s, _0]]) for s in PAULI)])
GAMMA5 = 1j * GAMMA[0] @ GAMMA[1] @ GAMMA[2] @ GAMMA[3]
CONJUGATION = 1j * GAMMA[2] @ GAMMA[0]


def sign_of(items):
    return (-1) ** sum(a > b for a, b in combinations(items, 2))


def dot(a, b):
    return (a * METRIC) @ b


def slash(a):
    return np.tensordot(a * METRIC, GAMMA, 1)


def projector(chirality):
    return (np.eye(4) + chirality * GAMMA5) / 2


def epsilon(vectors):
    """ε^{μνρσ} a_μ b_ν c_ρ d_σ with ε^{0123} = +1."""
    return np.linalg.det(np.array(vectors) * METRIC)


def lorentz_sum(names):
    """The sign and the basis vectors of each term in a sum over Lorentz indices."""
    for choice in product(range(4), repeat=len(names)):
        yield prod(METRIC[k] for k in choice), {name: np.eye(4)[k] for name, k in zip(names, choice, strict=True)}


@cache
def antisymmetric(rank, size):
    tensor = np.zeros((max(rank, size),) * rank)
    for order in permutations(range(len(tensor)), rank):
        tensor[order] = sign_of(order)
    return tensor


def _su3():
    units = np.einsum("ik,jl->ijkl", np.eye(3), np.eye(3))
    pairs = list(combinations(range(3), 2))
    real = [units[i, j] + units[j, i] for i, j in pairs]
    imaginary = [1j * (units[j, i] - units[i, j]) for i, j in pairs]
    t = np.array([*real, *imaginary, np.diag([1, -1, 0]), np.diag([1, 1, -2]) / 3**0.5]) / 2
    trace = np.einsum("aij,bjk,cki->abc", t, t, t)
    k6 = np.array([units[i, i] for i in range(3)] + [s / 2**0.5 for s in real])
    t6 = 2 * np.einsum("mij,ajk,nki->amn", k6, t, k6)
    return {"T": t, "f": 4 * trace.imag, "d": 4 * trace.real, "K6": k6, "K6bar": k6, "T6": t6}


SU3 = _su3()


@cache
def random_vector(role, slot, size=4):
    generator = np.random.default_rng([*role.encode(), slot, size])
    return generator.normal(size=size) + 1j * generator.normal(size=size)


def momentum(slot, legs):
    return 50 * (random_vector("p", slot) - sum(random_vector("p", k) for k in range(legs)) / legs)


def bilinear(row, matrices, column):
    vector = random_vector("spinor", row) @ CONJUGATION
    for matrix in matrices:
        vector = vector @ matrix
    return vector @ random_vector("spinor", column)


def contract(factors):
    """The sum over all labels of a product of (array, labels). An integer label is a fixed value, from 1."""
    numbers, operands = {}, []
    for array, labels in factors:
        fixed = tuple(label - 1 if isinstance(label, int) else slice(None) for label in labels)
        operands += [array[fixed], [numbers.setdefault(x, len(numbers)) for x in labels if not isinstance(x, int)]]
    return complex(np.einsum(*operands, [], optimize=len(numbers) > 4)) if operands else 1


class Totals:
    """The number of each vertex, with the size of its terms."""

    def __init__(self):
        self.values, self.sizes = defaultdict(complex), defaultdict(float)

    def add(self, legs, terms_at):
        """`legs` are (class name, anti, member or None, number of members); `terms_at` takes the slot of each."""
        key = tuple(sorted(leg[:2] for leg in legs))
        seen = set()
        groups = [[k for k, leg in enumerate(legs) if leg[:2] == kind] for kind in dict.fromkeys(key)]
        choices = [permutations(group) if any(legs[k][2] for k in group) else [group] for group in groups]
        for choice in product(*choices):
            order = [k for group in choice for k in group]
            members = tuple(legs[k][2] for k in order)
            if members not in seen:
                seen.add(members)
                slots = tuple(order.index(k) for k in range(len(legs)))
                weight = prod(
                    random_vector("flavour", slot, size)[member - 1]
                    for slot, (_, _, member, size) in zip(slots, legs, strict=True)
                    if member
                )
                for term in terms_at(slots):
                    self.values[key] += weight * term
                    self.sizes[key] += abs(weight * term)

    def differences(self, other):
        return {
            " ".join(name + "bar" * anti for name, anti in key): (self.values[key], other.values[key])
            for key in sorted({*self.values, *other.values})
            if not abs(self.values[key] - other.values[key]) <= 1e-9 * max(self.sizes[key], other.sizes[key], 1e-9)
        }


def index_roles(particle_class):
    """The name of the random vector for each index of a class."""
    kinds = particle_class.indices
    return [
        "flavour"
        if kind == particle_class.flavour_index and kind not in kinds[:k]
        else f"{kind}{kinds[:k].count(kind)}"
        for k, kind in enumerate(kinds)
    ]


def core_totals(model, vertices):
    """The numbers for the core's vertices, from the conventions that `frcore.Vertex` documents."""
    totals = Totals()

    @cache
    def table(name, conjugate, sizes):
        if name in model.tensors:
            array = np.zeros(sizes, complex)
            for indices, formula in model.tensors[name].components.items():
                array[tuple(k - 1 for k in indices)] = formula.evaluate(model.values)
        else:
            built_in = {"delta": np.eye(max(sizes)), "Eps": antisymmetric(len(sizes), max(sizes)), "PauliSigma": PAULI}
            array = built_in[name]
        return array.conj() if conjugate else array

    @cache
    def network(colour, flavour, roles, slots):
        factors = []
        for t in colour + flavour:
            kinds = model.tensors[t.name].indices if t in flavour and t.name in model.tensors else None
            sizes = [model.indices[k].size for k in kinds] if kinds else [_size(model, i) for i in t.indices]
            array = table(t.name, t.conjugate, tuple(sizes)) if t in flavour or t.name not in SU3 else SU3[t.name]
            factors.append((array, [i if isinstance(i, int) or i.leg > 0 else (i.leg, t in colour) for i in t.indices]))
        for (kind, leg, slot), role in roles:
            factors.append((random_vector(role, slots[leg - 1], model.indices[kind].size), [(kind, leg, slot)]))
        return contract(factors)

    for vertex in vertices:
        legs, roles = [], []
        for place, leg in enumerate(vertex.legs, 1):
            c = leg.particle_class
            member = c.members.index(leg.particle) + 1 if leg.particle and c.flavour_index else None
            legs.append((c.name, leg.anti, member, len(c.members)))
            for k, (kind, role) in enumerate(zip(c.indices, index_roles(c), strict=True)):
                if not (member and role == "flavour"):
                    roles.append(((kind, place, c.indices[:k].count(kind)), role))

        def terms_at(slots, vertex=vertex, roles=tuple(roles)):
            sign = 1
            for spin in "FU":
                sign *= sign_of([slot for slot, leg in zip(slots, vertex.legs, strict=True) if leg.spin == spin])
            for term in vertex.terms:
                factor = sign * term.coupling.formula.evaluate(model.values)
                factor *= network(term.colour, term.flavour, roles, slots)
                yield from (factor * n * _product_value(p, slots) for n, p in term.lorentz.terms)

        totals.add(legs, terms_at)
    return totals


def _size(model, index):
    return index if isinstance(index, int) else model.indices[index.kind].size


@cache
def _product_value(lorentz, slots):
    total = 0
    for sign, basis in lorentz_sum({v for chain in lorentz.chains for v in chain.gammas if v.kind == "dummy"}):

        def vector(v, basis=basis):
            if v.kind == "dummy":
                return basis[v]
            slot = slots[v.leg - 1]
            return momentum(slot, len(slots)) if v.kind == "momentum" else random_vector("polarisation", slot)

        value = sign * prod(dot(vector(a), vector(b)) for a, b in lorentz.dots)
        value *= prod(-epsilon(list(map(vector, vectors))) for vectors in lorentz.epsilons)
        for chain in lorentz.chains:
            matrices = [slash(vector(v)) for v in chain.gammas]
            matrices += [projector(1 if side == "R" else -1) for side in chain.projector]
            value *= bilinear(slots[chain.row - 1], matrices, slots[chain.column - 1])
        total += value
    return total
