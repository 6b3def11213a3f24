"""Turn an expression into normal terms: pair its indices, check them, and give its spinors their order."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from frcore.algebra import heads, poly
from frcore.algebra.canonical import FREE, Factor, Term, index_types, renamed
from frcore.algebra.contract import simplified
from frcore.algebra.heads import LORENTZ, SPIN, Field, Head
from frcore.algebra.poly import Poly
from frcore.algebra.terms import Terms, add_normal, spinor_pairs
from frcore.errors import Diagnostic, Location
from frcore.language import names as s
from frcore.language import products as p
from frcore.language.chains import is_barred
from frcore.language.reader import Reader
from frcore.language.vocabulary import Vocabulary
from frcore.model.particles import COLOUR_INDICES
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import operands

Closed = list[tuple[Poly, int, Term]]


class _Problem(Exception):
    def __init__(self, message: str, head: Head, index: int = 0, hint: str = "") -> None:
        self.message, self.head, self.index, self.hint = message, head, index, hint


class Closer:
    def __init__(self, vocabulary: Vocabulary, reader: Reader) -> None:
        self._v, self._reader = vocabulary, reader
        self._closed: dict[Term, tuple[Closed, list[tuple[int, Head]]]] = {}
        self._free_in: dict[int, Expr] = {}
        self._diagonal: set[str] = set()

    def terms(self, value: Value, *, scalar: bool = False) -> Terms:
        """With `scalar`, an index that stays free is a fault."""
        total: Terms = {}
        for part in operands(value, s.Plus):
            for product, coefficient in self._reader.read(part).items():
                try:
                    if product not in self._closed:
                        self._closed[product] = self._close(product, part)
                    closed, free = self._closed[product]
                    if free:
                        self._note_free(free, part, coefficient, scalar)
                except _Problem as problem:
                    location = self._locate(part, problem.head, problem.index)
                    fault = poly.poly_of(self._v.fault(Diagnostic(problem.message, location, problem.hint)))
                    closed = [(fault, 1, self._bare_fields(product))]
                for factor, sign, term in closed:
                    add_normal(total, term, poly.multiply(coefficient, factor), sign)
        return total

    def _bare_fields(self, product: Term) -> Term:
        """What is kept of a malformed term: its fields, each index under a name of its own."""
        return tuple(
            sorted(
                (h, tuple(i if 0 < i < FREE else self._v.fresh_index() for i in its[: h.rank]))
                for h, its in product
                if h.is_field
            )
        )

    def _note_free(self, free: list[tuple[int, Head]], part: Value, coefficient: Poly, scalar: bool) -> None:
        if not scalar:
            # A later message can then name this line, though the term has been rewritten in between.
            if isinstance(part, Expr) and part.pos:
                self._free_in.update((index, part) for index, _ in free)
        elif not all(self._v.unknown_in([m]) for m in coefficient):
            index, head = free[0]
            kind = head.name if head.role != "chain" else "a Dirac matrix"
            message = f"the index {self._name(index)} of {kind} is free: it occurs only once in its term"
            raise _Problem(message, head, index, "Every term of a Lagrangian must have each index twice.")

    def _name(self, index: int) -> str:
        return self._v.index_symbol(index).name.partition("$")[0]

    def _close(self, product: Term, part: Value) -> tuple[Closed, list[tuple[int, Head]]]:
        factors = self._paired([factor for factor in product if factor != p.UNORDERED])
        slots: dict[int, list[tuple[Head, int]]] = {}
        for head, indices in factors:
            for n, index in enumerate(indices):
                if index >= FREE:
                    slots.setdefault(index, []).append((head, n))
        names: dict[int, int] = {}
        free = []
        for index, its in slots.items():
            if len(its) == 1:
                free.append((index, its[0][0]))
            else:
                self._check(index, its, part)
                names[index] = -1 - len(names)
        factors = renamed(factors, names)
        if any(head.role in ("delta", "epsilon") for head, _ in factors):
            factors = list(self._sized(factors, part))
        if p.UNORDERED in product or any(isinstance(head, Field) and head.spin == "W" for head, _ in factors):
            factors = _oriented(factors, reorder=p.UNORDERED in product)
        return simplified(factors), free

    def _paired(self, factors: list[Factor]) -> list[Factor]:
        """Contract the suppressed indices that no Dot has joined, where there is only one way."""
        by_kind: dict[str, list[p.Slot]] = {}
        for k, n in p.open_slots(factors):
            by_kind.setdefault(factors[k][0].slots[n], []).append((k, n))
        for kind, slots in by_kind.items():
            head = factors[slots[0][0]][0]
            if len(slots) != 2:
                names = ", ".join(factors[k][0].name for k, _ in slots)
                cause = "has nothing to be contracted with" if len(slots) == 1 else "can be contracted in several ways"
                raise _Problem(
                    f"the suppressed {kind} index of {names} {cause}", head, 0, "Write the indices of this term out."
                )
            name = self._v.fresh_index()
            for slot in slots:
                p.with_index(factors, slot, name)
            if not head.is_field and _is_trace(factors, name):
                matrix = "a Dirac matrix" if head.role == "chain" else head.name
                message = f"the suppressed {kind} indices of {matrix} are joined to no field"
                raise _Problem(
                    message, head, 0, "Put the matrix in the Dot of its fields. For a trace, write the indices."
                )
        return factors

    def _check(self, index: int, slots: list[tuple[Head, int]], part: Value) -> None:
        kinds = [(kind, head) for head, n in slots if (kind := head.slot(n))]
        first, head = kinds[0] if kinds else ("", slots[0][0])
        for kind, other in kinds[1:]:
            if kind != first and self._family(kind) != self._family(first):
                hint = "The spinor or Lorentz index comes first, then the others in the order of Indices."
                types = f"a {first} index of {head.name}, but a {kind} index of {other.name}"
                message = f"the index {self._name(index)} is {types}"
                raise _Problem(message, other, index, hint)
        if len(slots) > 2 and sum(not h.summable for h, _ in slots) > 2:
            message = f"the index {self._name(index)} occurs {len(slots)} times in one term"
            hint = "Give each pair a name of its own; a power of a contracted product repeats its names."
            if first in ("", LORENTZ, SPIN) or first in COLOUR_INDICES:
                raise _Problem(message, head, index, hint)
            # One warning is enough for each parameter that only lacks the option.
            diagonal = next((h.name for h, _ in slots if h.rank == 1 and not h.is_field and not h.summable), "")
            if diagonal not in self._diagonal:
                if diagonal:
                    self._diagonal.add(diagonal)
                    hint = f"If that is meant, give {diagonal} the option AllowSummation -> True."
                message += "; as in FeynRules, it is summed once"
                self._v.report.warn(message, self._locate(part, head, index), hint)
        if first == SPIN and len(kinds) == 2 and not any(isinstance(h, Field) and h.spin == "W" for h, _ in slots):
            a, b = (h.row if isinstance(h, Field) else n == h.rank - 1 for h, n in slots)
            if a == b:
                message = f"the spinor index {self._name(index)} joins two {'rows' if a else 'columns'}"
                raise _Problem(
                    message,
                    head,
                    index,
                    "A fermion line runs from a barred spinor to an unbarred one; CC conjugates one.",
                )

    def _family(self, kind: str) -> object:
        """Index types that may be contracted with each other."""
        return kind if kind in (LORENTZ, SPIN) else (kind in COLOUR_INDICES, self._v.size(kind))

    def _sized(self, factors: list[Factor], part: Value) -> Iterator[Factor]:
        """δ and ε take their size from the indices that they are contracted with."""
        types = index_types(factors)
        for head, indices in factors:
            kinds = [types[index] for index in indices if index in types] if head.role in ("delta", "epsilon") else []
            if len(set(map(self._family, kinds))) > 1 and (head.role == "epsilon" or {LORENTZ, SPIN} & set(kinds)):
                raise _Problem(f"{head.name} joins indices of different types: {', '.join(kinds)}", head)
            if kinds and head is heads.delta(0):
                head = heads.delta(self._v.size(kinds[0]))
            elif kinds and head.role == "epsilon" and self._v.size(kinds[0]) != head.rank:
                message = f"Eps has {head.rank} indices of type {kinds[0]}, which has {self._v.size(kinds[0])} values"
                if kinds[0] in (LORENTZ, SPIN, *COLOUR_INDICES):
                    raise _Problem(message, head)
                self._v.report.warn(message + "; it is the sign of their order", self._locate(part, head, 0))
                head = heads.epsilon(head.rank, oversized=True)
            yield head, indices

    def _locate(self, part: Value, head: Head, index: int) -> Location | None:
        """The line of the factor that has this index, or else of the term."""
        name = self._v.index_symbol(index)
        best: tuple[int, Location | None] = (0, None)
        pending: list[tuple[Value, Location | None]] = [(self._free_in.get(index, 0), None), (part, None)]
        while pending:
            value, location = pending.pop()
            if isinstance(value, Expr):
                location = value.pos or location
                root = value.head if isinstance(value.head, Symbol) else None
                field = self._v.fields.get(root) if root else None
                own = (
                    str(root) == head.name
                    or (field.head if field else self._v.tensors.get(root) if root else None) == head
                )
                holds = any(isinstance(arg, Symbol) and arg.name == head.name for arg in value.args)
                score = 1 + 2 * (name in value.args) + (own or holds)
                if location and score > best[0]:
                    best = (score, location)
                pending.extend((arg, location) for arg in reversed(value.args))
        return best[1] or self._v.ev.location


def _is_trace(factors: list[Factor], start: int) -> bool:
    """Whether matrices alone lead from this index back to it."""
    ends = [set(indices[-2:]) for head, indices in factors if not head.is_field and head.rank > 1]
    reached = {start}
    while line := [pair for pair in ends if pair & reached]:
        reached = reached.union(*line)
        ends = [pair for pair in ends if pair not in line]
    return not any(head.is_field and reached.intersection(indices) for head, indices in factors)


def _oriented(factors: list[Factor], *, reorder: bool) -> list[Factor]:
    """Make the first Weyl spinor of each line a row. With `reorder`, put each row just before its column."""
    starts = {indices[-2] for head, indices in factors if head.role == "chain"}
    ends = {indices[-1] for head, indices in factors if head.role == "chain"}
    seen: set[int] = set()
    contracted = {
        i for i, n in Counter(i[0] for h, i in factors if isinstance(h, Field) and h.spin in "FW").items() if n > 1
    }
    rows = {indices[0] for head, indices in factors if isinstance(head, Field) and head.spin == "F" and head.row}
    for k, (head, indices) in enumerate(factors):
        if isinstance(head, Field) and head.spin == "W":
            index = indices[0]
            row = index in starts or (index not in ends and index in contracted and index not in seen | rows)
            factors[k] = (head.flipped if head.row != row else head), indices
            seen.add(index)
    if not reorder:
        return factors
    lines = [k for pair in spinor_pairs(factors) for k in pair]
    others = sorted((k for k in range(len(factors)) if k not in lines), key=lambda k: not is_barred(factors[k][0]))
    return [factors[k] for k in lines + others]
