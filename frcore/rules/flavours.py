"""Expand a vertex between classes into the vertices of their members."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from itertools import permutations

from frcore.algebra import poly
from frcore.algebra.budget import check_size
from frcore.algebra.contract import PAULI_MATRICES
from frcore.algebra.lorentz import parity
from frcore.algebra.networks import Network
from frcore.algebra.poly import ONE, Poly
from frcore.algebra.structures import Index, Tensor
from frcore.errors import FrcoreError
from frcore.model.model import Model
from frcore.model.vertices import Leg
from frcore.rules.collect import Piece

Table = dict[tuple[int, ...], Poly]
Components = list[tuple[dict[int, int], Network, Poly]]
"""For each choice of flavours that does not vanish: the member on each leg, the tensors left, and the value."""


class FlavourExpansion:
    """Expands the indices of the given types. It visits only the components that do not vanish."""

    def __init__(self, model: Model, kinds: Collection[str]) -> None:
        self._model, self._kinds = model, frozenset(kinds)
        self._tables: dict[tuple[str, bool, int, int], Table] = {}
        self._components: dict[tuple[Network, frozenset[Index]], Components] = {}

    def __call__(self, legs: tuple[Leg, ...], pieces: list[Piece]) -> Iterator[tuple[tuple[Leg, ...], list[Piece]]]:
        if not any(piece.flavour for piece in pieces):
            yield legs, pieces
            return
        places = {
            place: kind
            for place, leg in enumerate(legs, 1)
            if leg.particle is None and (kind := leg.particle_class.flavour_index) in self._kinds
        }
        members = frozenset(Index(kind, place) for place, kind in places.items() if kind)
        # Of the orderings of identical legs, one is enough.
        twins = [(a, b) for a in places for b in places if a < b and legs[a - 1] == legs[b - 1]]
        found: dict[tuple[int, ...], list[Piece]] = {}
        for flavour, colour, lorentz, coefficient in pieces:
            if (flavour, members) not in self._components:
                self._components[flavour, members] = self._evaluate(flavour, members)
            for values, rest, value in self._components[flavour, members]:
                if all(values[a] <= values[b] for a, b in twins):
                    piece = Piece(rest, colour, lorentz, poly.multiply(coefficient, value))
                    found.setdefault(tuple([values[place] for place in places]), []).append(piece)
        for choice in sorted(found):
            new = list(legs)
            for place, member in zip(places, choice, strict=True):
                its = legs[place - 1].particle_class
                new[place - 1] = Leg(particle_class=its, particle=its.members[member - 1], anti=legs[place - 1].anti)
            yield tuple(new), found[choice]

    def _evaluate(self, network: Network, members: frozenset[Index]) -> Components:
        def expanded(index: Index | int) -> bool:
            return isinstance(index, int) or index in members or (index.leg < 0 and index.kind in self._kinds)

        kept = [t for t in network if not all(map(expanded, t.indices))]
        factors: list[tuple[Sequence[Index | int], Table]] = [
            (t.indices, self._table(t)) for t in network if all(map(expanded, t.indices))
        ]
        needed = [i for i in dict.fromkeys([*sorted(members), *(i for t in kept for i in t.indices)]) if expanded(i)]
        wanted = [index for index in needed if isinstance(index, Index)]
        factors += [((i,), {(n,): ONE for n in range(1, self._model.indices[i.kind].size + 1)}) for i in wanted]
        variables, table = _contract(factors, wanted)
        components = []
        for choice, value in table.items():
            values: dict[Index | int, int] = dict(zip(variables, choice, strict=True))
            rest = tuple(t._replace(indices=tuple(values.get(i, i) for i in t.indices)) for t in kept)
            components.append(({index.leg: values[index] for index in members}, rest, value))
        return components

    def _table(self, tensor: Tensor) -> Table:
        rank = len(tensor.indices)
        size = max(i if isinstance(i, int) else self._model.indices[i.kind].size for i in tensor.indices)
        key = tensor.name, tensor.conjugate, rank, size
        if key not in self._tables:
            if tensor.name == "delta":
                table: Table = {(n, n): ONE for n in range(1, size + 1)}
            elif tensor.name == "Eps":
                table = {order: poly.constant(parity(order)) for order in permutations(range(1, size + 1), rank)}
            elif tensor.name == "PauliSigma":
                table = PAULI_MATRICES
            elif tensor.name in self._model.tensors:
                components = self._model.tensors[tensor.name].components.items()
                table = {k: p for k, f in components if (p := poly.poly_of(f.conjugate() if tensor.conjugate else f))}
            else:
                hint = "Give them in the Definitions of its gauge group."
                raise FrcoreError(f"the components of {tensor.name} are needed, but have no values", hint=hint)
            self._tables[key] = table
        return self._tables[key]


def _contract(factors: list[tuple[Sequence[Index | int], Table]], wanted: list[Index]) -> tuple[list[Index], Table]:
    """Join sparse tables one by one, and sum each index as soon as no later table has it."""
    variables: list[Index] = []
    total: Table = {(): ONE}
    while factors:
        best = min(factors, key=lambda f: (not any(i in variables for i in f[0]), len(f[0]) == 1, len(f[1])))
        factors = [factor for factor in factors if factor is not best]
        indices, table = best
        own = [i for i in dict.fromkeys(indices) if isinstance(i, Index)]
        shared, new = [i for i in own if i in variables], [i for i in own if i not in variables]
        matches: dict[tuple[int, ...], list[tuple[tuple[int, ...], Poly]]] = {}
        for choice, value in table.items():
            bound = dict(zip(indices, choice, strict=True))
            if all(n == (i if isinstance(i, int) else bound[i]) for i, n in zip(indices, choice, strict=True)):
                matches.setdefault(tuple(bound[i] for i in shared), []).append((tuple(bound[i] for i in new), value))
        places = [variables.index(i) for i in shared]
        variables += new
        keep = [k for k, i in enumerate(variables) if i in wanted or any(i in its for its, _ in factors)]
        joined: Table = {}
        for choice, value in total.items():
            check_size(len(joined), "the flavour expansion of a vertex")
            for more, factor in matches.get(tuple([choice[k] for k in places]), ()):
                both = choice + more
                poly.add_into(joined.setdefault(tuple([both[k] for k in keep]), {}), poly.multiply(value, factor))
        variables, total = [variables[k] for k in keep], {choice: value for choice, value in joined.items() if value}
    return variables, total
