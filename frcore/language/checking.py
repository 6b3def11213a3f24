"""Run the checks on a Lagrangian, and find the parts of it that are at fault."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING

from attrs import evolve

from frcore.algebra.budget import limited
from frcore.algebra.terms import Terms
from frcore.checks import quadratic
from frcore.checks.anomalies import anomalies
from frcore.checks.charges import quantum_numbers
from frcore.checks.gauge import GaugeCheck
from frcore.checks.hermiticity import differences, hermiticity
from frcore.checks.multiplets import GaugeStructure
from frcore.checks.quadratic import Mass
from frcore.checks.result import SHOWN, CheckResult, listed
from frcore.checks.subject import Subject, symbols
from frcore.checks.tensors import Undecidable
from frcore.errors import FrcoreError, Location
from frcore.language import names as s
from frcore.language.conservation import chosen_numbers, first_position
from frcore.language.entries import flattened
from frcore.language.gauge_structure import gauge_structure
from frcore.rules.selection import Selection
from frcore.wolfram import Symbol, Value, plus
from frcore.wolfram.expr import has_head, operands
from frcore.wolfram.printer import brief

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter

Source = tuple[str, Location | None]
Check = Callable[[Subject], CheckResult]
_GAUGE = Symbol("FeynmanGauge")
_MOST_SUMMANDS = 60


class Checks:
    """The checks of one Lagrangian, from `Session.check`. Ask for new ones after changing the model."""

    def __init__(
        self, interpreter: Interpreter, evaluate: Callable[[], Value], written: Value | None, selection: Selection
    ) -> None:
        """`evaluate` gives the Lagrangian afresh, and `written` is how the user wrote it."""
        self._interpreter, self._theory = interpreter, interpreter.theory
        self._evaluate, self._written, self._selection = evaluate, written, selection
        self._subject = self._read(evaluate())
        self._parts: dict[tuple[Subject, Source], Terms] = {}

    def hermiticity(self) -> CheckResult:
        """Whether L - L† is a total derivative, for all values of the parameters."""
        return self._run("hermiticity", hermiticity)

    def diagonal_kinetic_terms(self) -> CheckResult:
        """Whether no quadratic term with derivatives mixes two fields."""
        return self._run("diagonal kinetic terms", lambda subject: quadratic.diagonal(subject, "kinetic"))

    def diagonal_mass_terms(self) -> CheckResult:
        """Whether no quadratic term without derivatives mixes two fields."""
        return self._run("diagonal mass terms", lambda subject: quadratic.diagonal(subject, "mass"))

    def diagonal_quadratic_terms(self) -> CheckResult:
        """Whether no quadratic term mixes two fields."""
        return self._run("diagonal quadratic terms", lambda subject: quadratic.diagonal(subject, "quadratic"))

    def kinetic_term_normalisation(self) -> CheckResult:
        """Whether each kinetic term is canonical."""
        return self._run("kinetic term normalisation", quadratic.normalisation)

    def mass_spectrum(self) -> CheckResult:
        """Whether each mass term gives the declared mass, to 0.1%."""
        return self._run("mass spectrum", quadratic.mass_spectrum)

    def masses(self) -> tuple[Mass, ...]:
        """The masses that the Lagrangian gives, other than zero. Its mass terms must be diagonal."""
        mixed = [" ".join(offence.fields) for offence in quadratic.diagonal(self._subject, "mass").offences]
        if mixed:
            message = f"the mass terms mix {listed(mixed)}, so they give no spectrum"
            raise FrcoreError(message, self._theory.ev.location, "Write the Lagrangian in mass eigenstates.")
        return quadratic.masses(self._subject)

    def quantum_numbers(self, numbers: bool | Collection[str] = True) -> CheckResult:
        """Whether each term conserves the declared quantum numbers, or those named."""
        chosen = chosen_numbers(self._theory, numbers)
        return self._run("quantum numbers", lambda subject: quantum_numbers(subject, chosen))

    def charges(self) -> CheckResult:
        """Like `quantum_numbers`, but a model may mean to break a number that is not gauged, so that only warns."""
        gauged = {"Q", *(group.charge for group in self._subject.model.gauge_groups)}
        result = self.quantum_numbers()
        soft = [offence for offence in result.offences if offence.group not in gauged]
        for name in dict.fromkeys(offence.group for offence in soft):
            its = [offence for offence in soft if offence.group == name]
            terms = listed((" ".join(offence.fields) for offence in its), 4)
            place = next((place for offence in its for _, place in offence.sources if place), None)
            self._theory.report.warn(f"{name} is not conserved in the terms {terms}", place)
        offences = [offence for offence in result.offences if offence.group in gauged]
        notes = [f"{listed(offence.group for offence in soft)} is not conserved, but is not gauged"] if soft else []
        return evolve(result, name="charges", offences=offences, notes=notes)

    def gauge_invariance(self) -> CheckResult:
        """Whether the action is invariant under each declared group, for all values of the parameters."""
        self._interpreter.progress("checking gauge invariance", 0, 0)
        if self._theory.ev.own_value(_GAUGE) is s.FALSE and (goldstones := self._gauge.goldstones()):
            with self._feynman_gauge():
                full = self._read(self._evaluate())
                if self._is_same_but_for(full, goldstones):
                    result = self._run("gauge invariance", self._gauge, full)
                    note = "checked with FeynmanGauge = True, which gives the same terms but for Goldstones and ghosts"
                    return evolve(result, notes=(*result.notes, note))
        return self._run("gauge invariance", self._gauge)

    def anomalies(self) -> CheckResult:
        """Whether the gauge anomalies of the Lagrangian's fermions cancel."""
        self._interpreter.progress("checking anomalies", 0, 0)
        with limited(self._theory.ev.limits.terms):
            return anomalies(self._subject, self._structure, self._gauge.bases)

    def all(self) -> tuple[CheckResult, ...]:
        """Every check that `frcore check` runs."""
        return tuple(check(self) for check in ALL.values())

    def _read(self, lagrangian: Value) -> Subject:
        theory = self._theory
        self._interpreter.progress("expanding the Lagrangian", 0, 0)
        return Subject(theory.model, theory.lagrangian(lagrangian), theory.expanded_kinds(True), self._selection)

    @cached_property
    def _structure(self) -> GaugeStructure:
        return gauge_structure(self._theory)

    @cached_property
    def _gauge(self) -> GaugeCheck:
        return GaugeCheck(self._structure, self._subject)

    @contextmanager
    def _feynman_gauge(self) -> Iterator[None]:
        ev = self._theory.ev
        ev.edit(_GAUGE).own = s.TRUE
        try:
            yield
        finally:
            ev.edit(_GAUGE).own = s.FALSE

    def _is_same_but_for(self, other: Subject, goldstones: set[str]) -> bool:
        own = self._subject
        if other.model is not own.model or other.without_ghosts == own.without_ghosts:
            return False
        first, second = (
            {t: c for t, c in terms.items() if goldstones.isdisjoint(leg.symbol for leg in self._theory.legs(t))}
            for terms in (own.without_ghosts, other.without_ghosts)
        )
        # A term for a whole class may still hold a Goldstone boson among its members.
        return all(
            goldstones.intersection(symbols(vertex))
            for vertex, _ in differences(
                own, first, second, Selection(min_particles=1, max_particles=own.selection.max_particles)
            )
        )

    def _run(self, name: str, check: Check, subject: Subject | None = None) -> CheckResult:
        subject = subject or self._subject
        self._interpreter.progress(f"checking {name}", 0, 0)
        try:
            with limited(self._theory.ev.limits.terms):
                result = check(subject)
                return self._with_sources(result, check, subject) if result.offences else result
        except Undecidable as cause:
            return CheckResult(name=name, doubts=[f"it cannot be decided: {cause}"])

    def _with_sources(self, result: CheckResult, check: Check, subject: Subject) -> CheckResult:
        """A part is at fault if it fails in the same way alone. Only as many legs are tried as a reader is shown."""
        parts = self._summands
        by_group: dict[str, list[int]] = {}
        for offence in result.offences:
            by_group.setdefault(offence.group, []).append(len(offence.fields))
        legs = 1 + max(size for sizes in by_group.values() for size in sizes[:SHOWN])
        blamed: dict[tuple[str, tuple[str, ...]], dict[Source, None]] = {}
        for source, values in parts.items():
            found = result
            if len(parts) > 1:
                if (subject, source) not in self._parts:
                    value = plus(flattened(self._theory.ev.call(s.List, *values)))
                    self._parts[subject, source] = self._theory.lagrangian(value)
                found = check(subject.part(self._parts[subject, source], legs))
            for offence in found.offences:
                blamed.setdefault((offence.group, offence.fields), {})[source] = None
        offences = [evolve(o, sources=tuple(blamed.get((o.group, o.fields), ()))) for o in result.offences]
        return evolve(result, offences=offences)

    @cached_property
    def _summands(self) -> dict[Source, list[Value]]:
        """The parts of the Lagrangian by name and line, as far as its definitions are plain sums."""
        ev = self._theory.ev
        found: dict[Source, list[Value]] = {}

        def visit(value: Value, name: str, place: Location | None, seen: frozenset[Value]) -> None:
            own = ev.own_value(value) if isinstance(value, Symbol) and value not in seen else None
            if isinstance(value, Symbol) and own is not None:
                place = ev.assigned_at(value)
                if isinstance(own, Symbol) or 1 < len(operands(own, s.Plus)) <= _MOST_SUMMANDS:
                    for part in operands(own, s.Plus):
                        visit(part, value.name, place, seen | {value})
                else:
                    found.setdefault((value.name, place), []).append(value)
            elif (has_head(value, s.Plus) or has_head(value, s.List)) and len(value.args) <= _MOST_SUMMANDS:
                for part in value.args:
                    visit(part, name, place, seen)
            else:
                source = (name, first_position(value) or place) if name else (brief(value, 40), None)
                found.setdefault(source, []).append(value)

        if self._written is not None:
            visit(self._written, "", None, frozenset())
        return found


ALL: dict[str, Callable[[Checks], CheckResult]] = {
    "hermiticity": Checks.hermiticity,
    "kinetic-mixing": Checks.diagonal_kinetic_terms,
    "mass-mixing": Checks.diagonal_mass_terms,
    "normalisation": Checks.kinetic_term_normalisation,
    "masses": Checks.mass_spectrum,
    "charges": Checks.charges,
    "gauge": Checks.gauge_invariance,
    "anomalies": Checks.anomalies,
}
"""The checks by their names on the command line."""
