"""The Feynman rules of a Lagrangian, and operations on whole lists of them."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from frcore.algebra.terms import Terms
from frcore.model.model import Model
from frcore.model.vertices import Leg, Vertex
from frcore.rules.collect import Collector, Piece, pieces_of
from frcore.rules.derive import Derivation
from frcore.rules.flavours import FlavourExpansion
from frcore.rules.selection import Selection


def feynman_rules(
    model: Model,
    terms: Terms,
    flavours: Collection[str],
    selection: Selection,
    progress: Callable[[int, int], None] = lambda done, total: None,
) -> tuple[Vertex, ...]:
    """The vertices of terms in physical fields, expanded over the index types `flavours`."""
    derivation, expansion, collector = Derivation(model), FlavourExpansion(model, flavours), Collector(model)
    contents = derivation.by_content({term: c for term, c in terms.items() if selection.allows_term(term)})
    vertices = []
    for done, (content, its) in enumerate(contents.items()):
        progress(done, len(contents))
        classes = derivation.legs(content)
        if selection.allows_legs(classes):
            for legs, pieces in expansion(classes, derivation.pieces(content, its)):
                if selection.allows_legs(legs) and (vertex := collector.vertex(legs, pieces)):
                    vertices.append(vertex)
    return tuple(vertices)


def merge_vertices(model: Model, vertices: Iterable[Vertex], flavours: Collection[str] = ()) -> tuple[Vertex, ...]:
    """Add up the vertices that have the same legs, after expanding them over the index types `flavours`."""
    expansion, collector = FlavourExpansion(model, flavours), Collector(model)
    found: dict[tuple[Leg, ...], list[Piece]] = {}
    for vertex in vertices:
        for legs, pieces in expansion(vertex.legs, pieces_of(vertex)):
            found.setdefault(legs, []).extend(pieces)
    return tuple(vertex for legs, pieces in found.items() if (vertex := collector.vertex(legs, pieces)))
