"""The components of colour and flavour tensors, and their contraction. Indices count from 1."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache
from itertools import combinations, combinations_with_replacement
from math import isqrt, sqrt

from frcore.algebra.lorentz import signed_permutations
from frcore.algebra.structures import Index, Tensor
from frcore.checks.points import Point

Table = dict[tuple[int, ...], complex]
Factor = tuple[Sequence[Index | int], Table]


class Undecidable(Exception):
    """The model does not say what a check needs to know. The argument tells what."""


def contract(factors: Sequence[Factor], wanted: Sequence[Index] = ()) -> Table:
    """The product of sparse tensors, summed over every index but those wanted."""
    pending = list(factors)
    variables: list[Index] = []
    total: Table = {(): 1}
    while pending:
        best = min(range(len(pending)), key=lambda k: _cost(pending[k], variables))
        indices, table = pending.pop(best)
        own = [i for i in dict.fromkeys(indices) if isinstance(i, Index)]
        shared, new = [i for i in own if i in variables], [i for i in own if i not in variables]
        matches: dict[tuple[int, ...], list[tuple[tuple[int, ...], complex]]] = {}
        for choice, value in table.items():
            bound = dict(zip(indices, choice, strict=True))
            if len(own) == len(indices) or choice == tuple(i if isinstance(i, int) else bound[i] for i in indices):
                matches.setdefault(tuple([bound[i] for i in shared]), []).append(
                    (tuple([bound[i] for i in new]), value)
                )
        places = [variables.index(i) for i in shared]
        variables += new
        keep = [k for k, i in enumerate(variables) if i in wanted or any(i in its for its, _ in pending)]
        joined: Table = {}
        for choice, value in total.items():
            for more, factor in matches.get(tuple([choice[k] for k in places]), ()):
                both = choice + more
                key = tuple([both[k] for k in keep])
                joined[key] = joined.get(key, 0) + value * factor
        variables, total = [variables[k] for k in keep], joined
    order = [variables.index(i) for i in wanted]
    return {tuple([choice[k] for k in order]): value for choice, value in total.items()}


def _cost(factor: Factor, variables: list[Index]) -> tuple[bool, int]:
    new = sum(i not in variables for i in factor[0])
    return new == len(factor[0]), new


def _einsum(formula: str, *tables: Table) -> Table:
    inputs, output = formula.split("->")
    factors = [([Index(c, 0) for c in names], t) for names, t in zip(inputs.split(","), tables, strict=True)]
    return {k: v for k, v in contract(factors, [Index(c, 0) for c in output]).items() if abs(v) > 1e-14}


@cache
def fundamental(n: int) -> Table:
    """The generators T^a_{ij} of SU(n), with tr T^a T^b = δ^{ab}/2. For n = 2, they are σ/2."""
    matrices: list[dict[tuple[int, int], complex]] = []
    for i, j in combinations(range(1, n + 1), 2):
        matrices += [{(i, j): 0.5, (j, i): 0.5}, {(i, j): -0.5j, (j, i): 0.5j}]
    for k in range(1, n):
        norm = sqrt(2 * k * (k + 1))
        matrices.append({(i, i): (1 if i <= k else -k) / norm for i in range(1, k + 2)})
    return {(a, *place): value for a, matrix in enumerate(matrices, 1) for place, value in matrix.items()}


@cache
def invariant(name: str, n: int) -> Table:
    """`f` or `d` of SU(n): tr T^a T^b T^c = (d + i f)/4."""
    traces = _einsum("aij,bjk,cki->abc", *[fundamental(n)] * 3)
    parts = {k: 4 * (v.imag if name == "f" else v.real) for k, v in traces.items()}
    return {k: v for k, v in parts.items() if abs(v) > 1e-14}


@cache
def _sextet_basis() -> Table:
    pairs = enumerate(combinations_with_replacement((1, 2, 3), 2), 1)
    return {(m, *order): 1 if i == j else sqrt(0.5) for m, (i, j) in pairs for order in ((i, j), (j, i))}


@cache
def colour_generators(kind: str) -> Table:
    if kind == "Sextet":
        half = _einsum("mij,aik,nkj->amn", _sextet_basis(), fundamental(3), _sextet_basis())
        return {k: 2 * v for k, v in half.items()}
    if kind == "Gluon":
        return adjoint(invariant("f", 3))
    return fundamental(3) if kind == "Colour" else {(a, j, i): -v for (a, i, j), v in fundamental(3).items()}


def adjoint(structure_constants: Table) -> Table:
    return {(a, i, j): 1j * v for (i, a, j), v in structure_constants.items()}


def unitary_degree(generators: int) -> int | None:
    """The n for which SU(n) has so many generators."""
    n = isqrt(generators + 1)
    return n if n * n == generators + 1 and n <= 10 else None


class Components:
    """The tables of the tensors that stand in a model's vertices."""

    def __init__(self, point: Point) -> None:
        self._point, self._model = point, point.model
        self._tables: dict[tuple[str, bool, int], Table] = {}

    def size(self, index: Index | int) -> int:
        return index if isinstance(index, int) else self._model.indices[index.kind].size

    def value(self, network: Sequence[Tensor], vectors: Mapping[Index, Table]) -> complex:
        """The network with a vector on each of its open indices."""
        uses = Counter(index for tensor in network for index in tensor.indices)
        factors: list[Factor] = [((index,), vector) for index, vector in vectors.items() if uses[index] > 1]
        for tensor in network:
            # Taking in the vectors first keeps the tables small.
            ends = [
                (k, vectors[i])
                for k, i in enumerate(tensor.indices)
                if isinstance(i, Index) and i in vectors and uses[i] == 1
            ]
            rest = [k for k in range(len(tensor.indices)) if k not in dict(ends)]
            table: Table = {}
            for choice, value in self.table(tensor).items():
                for k, vector in ends:
                    value *= vector.get((choice[k],), 0)
                key = tuple([choice[k] for k in rest])
                table[key] = table.get(key, 0) + value
            factors.append(([tensor.indices[k] for k in rest], table))
        return contract(factors).get((), 0)

    def table(self, tensor: Tensor) -> Table:
        size = max(map(self.size, tensor.indices)) if tensor.name == "delta" else len(tensor.indices)
        key = tensor.name, tensor.conjugate, size
        if key not in self._tables:
            table = self._table(tensor, size)
            self._tables[key] = {k: v.conjugate() for k, v in table.items()} if tensor.conjugate else table
        return self._tables[key]

    def _table(self, tensor: Tensor, size: int) -> Table:
        name, model = tensor.name, self._model
        if name == "delta":
            return {(k, k): 1 for k in range(1, size + 1)}
        if name == "Eps":
            return {tuple(k + 1 for k in order): sign for sign, order in signed_permutations(size)}
        if name == "PauliSigma":
            return {k: 2 * v for k, v in fundamental(2).items()}
        first = tensor.indices[0]
        kind = first.kind if isinstance(first, Index) else ""
        if kind == "Sextet" and name in ("K6", "K6bar"):
            return _sextet_basis()
        if kind == "Gluon" and name in ("f", "d", "T", "T6"):
            return invariant(name, 3) if name in "fd" else colour_generators("Colour" if name == "T" else "Sextet")
        if name in model.tensors:
            return {k: v for k, formula in model.tensors[name].components.items() if (v := self._point(formula)[0])}
        for group in model.gauge_groups:
            # An index that is never written out has no preferred basis, so any set of generators will do.
            if kind == group.adjoint_index and (n := unitary_degree(model.indices[kind].size)):
                if name in (group.structure_constant, group.symmetric_tensor):
                    return invariant("f" if name == group.structure_constant else "d", n)
                if any(name == generator and model.indices[its].size == n for generator, its in group.representations):
                    return fundamental(n)
        raise Undecidable(f"the components of {name} are not known")
