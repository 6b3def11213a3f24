"""Vertices as plain text, for a terminal."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable

from frcore.model.vertices import Vertex

_WIDTH = 100


def listing(vertices: Iterable[Vertex]) -> str:
    """Each vertex as its numbered fields, and under them one term after another with its interaction orders."""
    blocks = []
    for vertex in vertices:
        lines = [" ".join(f"{leg.symbol}({k})" for k, leg in enumerate(vertex.legs, 1))]
        for k, term in enumerate(vertex.terms):
            orders = ",".join(f"{name}={order}" for name, order in term.coupling.orders)
            lines += textwrap.wrap(
                f"{term}  {{{orders}}}" if orders else str(term),
                _WIDTH,
                initial_indent="  + " if k else "    ",
                subsequent_indent=" " * 8,
                break_long_words=False,
                break_on_hyphens=False,
            )
        blocks.append("\n".join(lines) + "\n")
    return "\n".join(blocks)
