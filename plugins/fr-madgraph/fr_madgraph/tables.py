"""The core's vertices as a UFO's three tables: vertices, Lorentz structures and couplings."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from typing import NamedTuple

from fr_madgraph.colour import colour_text
from fr_madgraph.fierz import with_one_flow
from fr_madgraph.flows import Listing, Pairing, common_listing, crossing_sign, listing, repeats_and_clashes
from fr_madgraph.lorentz import LorentzPrinter, by_pairing
from frcore import Formula, Leg, LorentzStructure, Orders, Printer, Tensor, Vertex, add, parity

SPINS = {"U": -1, "S": 1, "F": 2, "V": 3, "T": 5}
FALLBACK_ORDER = "NOORDER"
"""MadGraph needs an order for every coupling."""


class UfoVertex(NamedTuple):
    """`couplings` goes from a place in `colours` and one in `structures` to a coupling's name."""

    particles: list[str]
    colours: list[str]
    structures: list[str]
    couplings: dict[tuple[int, int], str]


class Tables:
    """Each structure, up to a factor, and each coupling is written once. Both tables lead to the names."""

    def __init__(self, vertices: Iterable[Vertex], printer: Printer, *, signed_lines: bool) -> None:
        self.vertices: list[UfoVertex] = []
        self.structures: dict[tuple[str, str], str] = {}
        self.couplings: dict[tuple[str, Orders], str] = {}
        self._printer = printer
        self._signed_lines = signed_lines
        self._counts: Counter[str] = Counter()
        # Large models repeat a few shapes for thousands of flavours.
        self._lorentz_printers: dict[tuple[Listing, str], LorentzPrinter] = {}
        self._lorentz: dict[tuple[LorentzStructure, Pairing, Listing, str], tuple[Fraction, str]] = {}
        self._pairings: dict[LorentzStructure, tuple[Pairing, ...]] = {}
        self._colour: dict[tuple[tuple[Tensor, ...], Listing, tuple[int, ...]], tuple[int, str]] = {}
        for vertex in vertices:
            self._add(vertex)

    def _add(self, vertex: Vertex) -> None:
        legs = vertex.legs
        spins, colours = "".join(leg.spin for leg in legs), tuple(leg.colour for leg in legs)
        ghost_sign = _ghost_sign(legs)
        if spins.count("F") == 4 and (
            not common_listing(vertex) if self._signed_lines else repeats_and_clashes(vertex)
        ):
            vertex = with_one_flow(vertex)
        common = common_listing(vertex) if self._signed_lines else None
        listings: dict[Pairing, Listing] = {}
        # A UFO vertex has one coupling for each pair of structures, and so one set of orders.
        parts: dict[tuple[Listing, Orders], dict[tuple[str, str], dict[Formula, Fraction]]] = {}
        for term in vertex.terms:
            if term.lorentz not in self._pairings:
                self._pairings[term.lorentz] = tuple(by_pairing(term.lorentz))
            for pairing in self._pairings[term.lorentz]:
                if pairing not in listings:
                    listings[pairing] = common or listing(legs, pairing)
                order = listings[pairing]
                factor, structure = self._structure(term.lorentz, pairing, order, spins)
                if not factor:
                    continue
                key = term.colour, order, colours
                if key not in self._colour:
                    self._colour[key] = colour_text(*key)
                sign, colour = self._colour[key]
                orders = tuple(item for item in term.coupling.orders if item[1]) or ((FALLBACK_ORDER, 1),)
                total = parts.setdefault((order, orders), {}).setdefault((colour, structure), {})
                factor, formula = factor if sign == ghost_sign else -factor, term.coupling.formula
                total[formula] = total[formula] + factor if formula in total else factor

        for (order, orders), entries in parts.items():
            row = UfoVertex([legs[k - 1].conjugate().name for k in order], [], [], {})
            for (colour, structure), total in entries.items():
                if terms := [formula if n == 1 else formula * n for formula, n in total.items() if n]:
                    value = self._printer(add(terms))
                    name = self.couplings.setdefault((value, orders), f"GC_{len(self.couplings) + 1}")
                    row.couplings[_place(colour, row.colours), _place(structure, row.structures)] = name
            if row.couplings:
                self.vertices.append(row)

    def _structure(
        self, lorentz: LorentzStructure, pairing: Pairing, order: Listing, spins: str
    ) -> tuple[Fraction, str]:
        found = self._lorentz.get((lorentz, pairing, order, spins))
        if found is None:
            if (order, spins) not in self._lorentz_printers:
                spin_two = frozenset(k for k, spin in enumerate(spins, 1) if spin == "T")
                self._lorentz_printers[order, spins] = LorentzPrinter(order, spin_two)
            factor, text = self._lorentz_printers[order, spins](by_pairing(lorentz)[pairing])
            factor *= crossing_sign(pairing, order) if self._signed_lines else 1
            letters = "".join(spins[k - 1] for k in order)
            if factor and (letters, text) not in self.structures:
                self._counts[letters] += 1
                self.structures[letters, text] = f"{letters}{self._counts[letters]}"
            found = self._lorentz[lorentz, pairing, order, spins] = factor, self.structures.get((letters, text), "")
        return found


def _ghost_sign(legs: tuple[Leg, ...]) -> int:
    """A UFO's sign is for spinors, then antighosts, then ghosts, however it lists them."""
    return parity([0 if leg.spin == "F" else 2 - leg.anti for leg in legs if leg.spin in "FU"])


def _place(item: str, items: list[str]) -> int:
    if item not in items:
        items.append(item)
    return items.index(item)
