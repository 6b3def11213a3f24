"""The value of one of frcore's vertices on plane waves, as the documentation of its records defines it."""

import numpy as np

from .fields import Wave
from .tensors import COLOUR, EPSILON, GAMMA, PAULI, PROJECTORS, SIZES, C, contract, levi_civita, sign_of


def lorentz_value(structure, waves):
    return sum(float(factor) * _product(product, waves) for factor, product in structure.terms)


def _product(product, waves):
    def four(vector):
        wave = waves[vector.leg - 1]
        return wave.momentum if vector.kind == "momentum" else wave.parts["Lorentz"]

    factors = []

    def slot(vector):
        if vector.kind == "dummy":
            return vector
        factors.append((four(vector), [name := object()]))
        return name

    for vectors in product.epsilons:
        factors.append((EPSILON, [slot(vector) for vector in vectors]))
    for chain in product.chains:
        factors.append((waves[chain.row - 1].parts["Spin"] @ C, [spin := object()]))
        for vector in chain.gammas:
            factors.append((GAMMA, [slot(vector), spin, spin := object()]))
        factors.append((PROJECTORS[chain.projector] @ waves[chain.column - 1].parts["Spin"], [spin]))
    return np.prod([four(a) @ four(b) for a, b in product.dots]) * contract(factors)


def _network(tensors, waves, model):
    factors = []
    for tensor in tensors:
        size = max(i if isinstance(i, int) else SIZES[i.kind] for i in tensor.indices)
        if tensor.name in model.tensors:
            array = np.zeros((3,) * len(tensor.indices), complex)
            for component, formula in model.tensors[tensor.name].components.items():
                array[tuple(i - 1 for i in component)] = formula.evaluate(model.values)
        elif tensor.name in ("delta", "Eps"):
            array = np.eye(size) if tensor.name == "delta" else levi_civita(len(tensor.indices))
        else:
            array = PAULI if tensor.name == "PauliSigma" else COLOUR[tensor.name]
        factors.append((array.conj() if tensor.conjugate else array, tensor.indices))
    ends = {i for tensor in tensors for i in tensor.indices if not isinstance(i, int) and i.leg > 0}
    return contract(factors + [(waves[i.leg - 1].parts[i.kind], [i]) for i in sorted(ends)])


def vertex_value(vertex, waves, model):
    return sum(
        term.coupling.formula.evaluate(model.values)
        * _network(term.colour, waves, model)
        * _network(term.flavour, waves, model)
        * lorentz_value(term.lorentz, waves)
        for term in vertex.terms
    )


class Legs(list):
    """Random waves for fields such as `"psibar psi A"`, on which to evaluate rules."""

    def __init__(self, symbols):
        generator = np.random.default_rng(len(symbols))
        super().__init__(Wave.random(generator, symbol) for symbol in symbols.split())

    def rule(self, session, lagrangian, flavor_expand=True):
        """The coefficient in iL of the fields in this order; 0 if there is no such vertex."""
        for vertex in session.feynman_rules(lagrangian, flavor_expand=flavor_expand, conserved_quantum_numbers=False):
            if sorted(leg.symbol for leg in vertex.legs) == sorted(wave.name for wave in self):
                return self.value(vertex, session.model)
        return 0

    def value(self, vertex, model):
        order = []
        for leg in vertex.legs:
            order.append(next(k for k, wave in enumerate(self) if wave.name == leg.symbol and k not in order))
        sign = sign_of([k for k, leg in zip(order, vertex.legs, strict=True) if leg.spin in "FU"])
        return sign * vertex_value(vertex, [self[k] for k in order], model)

    def each(self, kind):
        return [wave.momentum if kind == "momentum" else wave.parts[kind] for wave in self]

    def line(self, row, matrix, column):
        """A Dirac matrix between the spinors of two legs, which count from 1."""
        return self[row - 1].parts["Spin"] @ C @ matrix @ self[column - 1].parts["Spin"]


def slash(vector):
    return np.tensordot(vector, GAMMA, 1)


def applied(tensor, *vectors):
    return contract([(tensor, "abcd"[: len(vectors)]), *zip(vectors, "abcd", strict=False)])
