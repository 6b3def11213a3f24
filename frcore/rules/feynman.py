"""The Feynman rules of a Lagrangian, and operations on whole lists of them."""

from __future__ import annotations

from collections import ChainMap
from collections.abc import Callable, Collection, Iterable

from frcore.algebra.parallel import balanced, forked_map
from frcore.algebra.terms import Terms
from frcore.model.model import Model
from frcore.model.vertices import Leg, Vertex
from frcore.rules.collect import Collector, Piece, pieces_of
from frcore.rules.derive import Content, Derivation
from frcore.rules.flavours import FlavourExpansion
from frcore.rules.selection import Selection

_WORTH_FORKING = 30_000


def feynman_rules(
    model: Model,
    terms: Terms,
    flavours: Collection[str],
    selection: Selection,
    progress: Callable[[int, int], None] = lambda done, total: None,
    jobs: int = 1,
) -> tuple[Vertex, ...]:
    """The vertices of terms in physical fields, expanded over the index types `flavours`."""
    derivation, expansion, collector = Derivation(model), FlavourExpansion(model, flavours), Collector(model)
    contents = derivation.by_content({term: c for term, c in terms.items() if selection.allows_term(term)})
    wanted = [content for content in contents if selection.allows_legs(derivation.legs(content))]

    def derive(share: list[Content]) -> dict[Content, list[Vertex]]:
        found: dict[Content, list[Vertex]] = {}
        for content in share:
            progress(len(found) * len(wanted) // len(share), len(wanted))
            found[content] = [
                vertex
                for legs, pieces in expansion(derivation.legs(content), derivation.pieces(content, contents[content]))
                if selection.allows_legs(legs) and (vertex := collector.vertex(legs, pieces))
            ]
        return found

    costs = [(sum(map(len, contents[content].values())) * len(content), content) for content in wanted]
    shares = balanced(costs, jobs) if jobs > 1 and sum(cost for cost, _ in costs) > _WORTH_FORKING else [wanted]
    results = ChainMap(*forked_map(derive, shares, [*model.classes, *model.particles]))
    return tuple(vertex for content in wanted for vertex in results[content])


def merge_vertices(model: Model, vertices: Iterable[Vertex], flavours: Collection[str] = ()) -> tuple[Vertex, ...]:
    """Add up the vertices that have the same legs, after expanding them over the index types `flavours`."""
    expansion, collector = FlavourExpansion(model, flavours), Collector(model)
    found: dict[tuple[Leg, ...], list[Piece]] = {}
    for vertex in vertices:
        for legs, pieces in expansion(vertex.legs, pieces_of(vertex)):
            found.setdefault(legs, []).extend(pieces)
    return tuple(filter(None, (collector.vertex(legs, pieces) for legs, pieces in found.items())))
