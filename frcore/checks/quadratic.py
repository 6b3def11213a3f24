"""Kinetic and mass terms. Like FeynRules, these checks use the present values of the parameters.

In the canonical normalisation, the vertex of a field with its conjugate is i (p² - m²) for a scalar or a ghost,
i (p̸ - m) for a fermion, and -i (p² - m²) g^{μν} + i p^μ p^ν for a vector.
"""

from __future__ import annotations

from collections.abc import Iterator
from fractions import Fraction
from typing import Any, Literal

from attrs import evolve, frozen

from frcore.algebra import poly
from frcore.algebra.formula import IMAGINARY_UNIT, ZERO, Formula, add
from frcore.algebra.structures import Index, LorentzProduct, LorentzStructure, Tensor
from frcore.checks.amplitudes import ENERGY, degree, random_orientations, random_waves
from frcore.checks.points import TOLERANCE
from frcore.checks.result import CheckResult, Offence, listed, short
from frcore.checks.subject import Subject, symbols
from frcore.model.particles import Particle
from frcore.model.vertices import Vertex
from frcore.rules.momentum import vectors_of

Sector = Literal["kinetic", "mass", "quadratic"]
_ROUNDED_INPUT = 1e-6
"""Mixing angles and matrices are often given to about so many digits."""
_MASS_AGREEMENT = 1e-3


@frozen(kw_only=True)
class Mass:
    """The mass of a particle as its Lagrangian gives it, and as its class declares it."""

    particle: str
    formula: Formula
    value: complex
    declared: float

    @property
    def expression(self) -> Any:
        """The formula in SymPy."""
        return self.formula.to_sympy()


def _is_diagonal(vertex: Vertex) -> bool:
    return vertex.legs[0] == vertex.legs[1].conjugate()


def _restricted(vertex: Vertex, sector: Sector) -> Vertex:
    terms = []
    for term in vertex.terms:
        kept = [
            (n, p) for n, p in term.lorentz.terms if sector == "quadratic" or (sector == "kinetic") == (degree(p) > 0)
        ]
        terms += [evolve(term, lorentz=LorentzStructure(kept))] if kept else []
    return evolve(vertex, terms=tuple(terms))


def diagonal(subject: Subject, sector: Sector) -> CheckResult:
    """A vector may mix with a Goldstone boson, since the gauge fixing that calculators assume cancels that."""
    offences, elsewhere = [], []
    for vertex in subject.quadratic:
        spins = sorted(leg.spin for leg in vertex.legs)
        gauge_fixed = spins == ["S", "V"] and any(leg.particle and leg.particle.goldstone_of for leg in vertex.legs)
        if _is_diagonal(vertex) or gauge_fixed:
            continue
        sectors: list[Sector] = ["kinetic", "mass"] if sector == "quadratic" else [sector]
        for part in sectors:
            mixing = _restricted(vertex, part)
            if _mixes(subject, mixing, part, 0):
                names = listed(name for term in mixing.terms for name in term.coupling.formula.names)
                reason = f"a {part} term mixes these fields" + (f", through {names}" if names else "")
                offences.append(Offence(fields=symbols(vertex), reason=reason, vertex=mixing))
            elif _mixes(subject, mixing, part, 1):
                elsewhere.append(" ".join(symbols(vertex)))
    notes = [f"other values of the parameters would mix {listed(elsewhere)}"] if elsewhere else []
    return CheckResult(name=f"diagonal {sector} terms", offences=offences, notes=notes)


def _mixes(subject: Subject, vertex: Vertex, sector: Sector, point: int) -> bool:
    value, size = subject.amplitudes.value(vertex, random_waves(2), random_orientations(2), point)
    values = subject.amplitudes.points[point].values
    masses = [abs(values[leg.particle.mass]) for leg in vertex.legs if leg.particle]
    diagonal_size = (ENERGY if sector == "kinetic" else max(masses, default=0)) ** (
        1 if vertex.legs[0].spin == "F" else 2
    )
    return abs(value) > max(TOLERANCE * size, _ROUNDED_INPUT * min(size, diagonal_size))


class _Propagation:
    """The diagonal terms of one particle, as multiples of the canonical ones."""

    def __init__(self, subject: Subject, vertex: Vertex, particle: Particle) -> None:
        self.vertex, self.particle = vertex, particle
        self._point = subject.amplitudes.points[0]
        self._parts: dict[str, list[Formula]] = {}
        self.proportional = True
        """Whether the terms treat all colours and other open indices alike."""
        for term in vertex.terms:
            weight = self._weight(subject, term.colour + term.flavour)
            for n, product in term.lorentz.terms:
                for name, sign in self._kinds(product):
                    part = term.coupling.formula * IMAGINARY_UNIT * (-sign * n * weight)
                    self._parts.setdefault(name, []).append(part)

    def _weight(self, subject: Subject, network: tuple[Tensor, ...]) -> Fraction:
        """The multiple of the unit matrix that a network is, such as 4/3 for T^a T^a."""
        ends = [i for t in network for i in t.indices if isinstance(i, Index) and i.leg == 1]
        unit = tuple(Tensor("delta", (i, i._replace(leg=2))) for i in ends)
        value = subject.amplitudes.network
        ratios = [
            value(network, pair) / value(unit, pair) for pair in (random_orientations(2), random_orientations(4)[2:])
        ]
        self.proportional &= abs(ratios[0] - ratios[1]) < _ROUNDED_INPUT
        return Fraction(ratios[0].real).limit_denominator(10**6)

    def _kinds(self, product: LorentzProduct) -> Iterator[tuple[str, int]]:
        # The momentum of the first leg is minus that of the second.
        sign = (-1) ** sum(v == ("momentum", 1) for v in vectors_of(product))
        spin, momenta = self.particle.spin, degree(product)
        if product.epsilons:
            return
        if momenta > (1 if spin == "F" else 2):
            yield "higher", sign
        elif spin == "F":
            for side in product.chains[0].projector or "LR":
                yield ("kinetic" + side, sign) if momenta else ("mass" + side, -sign)
        elif any(a.kind != b.kind for a, b in product.dots):
            yield "longitudinal", sign
        else:
            sign *= -1 if spin == "V" else 1
            yield ("kinetic", sign) if momenta else ("mass", -sign)

    def formula(self, name: str) -> Formula:
        return poly.formula_of(poly.poly_of(add(self._parts.get(name, ()))))

    def value(self, name: str) -> complex:
        value, size = self._point(self.formula(name))
        return value if abs(value) > TOLERANCE * size else 0

    @property
    def fixes_gauge(self) -> bool:
        return self.particle.spin == "V" and abs(self.value("longitudinal") - self.value("kinetic")) > _ROUNDED_INPUT

    def mass(self) -> Mass:
        declared = self._point.values[self.particle.mass].real
        if self.particle.spin != "F":
            formula, value = _root(self.formula("mass")), complex(self.value("mass")) ** 0.5
        else:
            formula = poly.formula_of(poly.poly_of((self.formula("massL") + self.formula("massR")) / 2))
            value = (self.value("massL") + self.value("massR")) / 2
        value = value.real if abs(value.imag) <= TOLERANCE * abs(value) else value
        return Mass(particle=self.particle.symbol, formula=formula if value else ZERO, value=value, declared=declared)


def _root(square: Formula) -> Formula:
    if square.op == "pow" and square.args[1].op == "number" and square.args[1].args[0] == 2:
        base: Formula = square.args[0]
        return base
    return square ** Fraction(1, 2)


def _propagations(subject: Subject) -> list[_Propagation]:
    order = {particle.symbol: k for k, particle in enumerate(subject.model.particles)}
    found = [
        _Propagation(subject, vertex, particle)
        for vertex in subject.quadratic
        if _is_diagonal(vertex) and (particle := vertex.legs[0].particle) and particle.spin != "T"
    ]
    return sorted(found, key=lambda its: order[its.particle.symbol])


def with_gauge_fixing(subject: Subject) -> set[str]:
    """The vectors whose kinetic term has a part (∂·A)²."""
    found = [
        _Propagation(subject, v, p)
        for v in subject.vertices
        if len(v.legs) == 2 and _is_diagonal(v) and (p := v.legs[0].particle) and p.spin == "V"
    ]
    return {symbol for its in found if its.fixes_gauge for symbol in symbols(its.vertex)}


def _spin_2(subject: Subject) -> list[str]:
    names = [leg.symbol for vertex in subject.quadratic for leg in vertex.legs if leg.spin == "T"]
    return [f"spin 2 has no agreed normalisation, so {listed(names)} is left out"] if names else []


def normalisation(subject: Subject) -> CheckResult:
    offences = []
    notes: dict[str, list[str]] = {}
    for its in _propagations(subject):
        spin, symbol = its.particle.spin, its.particle.symbol
        factors = {side: its.value("kinetic" + side) for side in ("LR" if spin == "F" else [""])}
        # A fermion may have one chirality only, like the neutrinos.
        wrong = {side: z for side, z in factors.items() if z and abs(z - 1) > _ROUNDED_INPUT}
        reason = ""
        if not its.proportional:
            reason = "the quadratic terms depend on the direction of an index"
        elif wrong:
            side, z = next(iter(wrong.items()))
            which = (
                "" if len(set(map(short, factors.values()))) == 1 else {"L": "left-handed ", "R": "right-handed "}[side]
            )
            reason = f"the {which}kinetic term is {short(z)} times the canonical one"
        elif its.fixes_gauge:
            if not factors[""]:
                reason = "the kinetic term has no transverse part"
            else:
                notes.setdefault("a term (∂·A)² is taken for gauge fixing", []).append(symbol)
        elif not any(factors.values()):
            notes.setdefault("there is no kinetic term", []).append(symbol)
        if its.value("higher"):
            notes.setdefault("terms with more derivatives are left out", []).append(symbol)
        if reason:
            offences.append(
                Offence(fields=symbols(its.vertex), reason=reason, vertex=_restricted(its.vertex, "kinetic"))
            )
    texts = [f"{text} for {listed(names)}" for text, names in notes.items()]
    return CheckResult(name="kinetic term normalisation", offences=offences, notes=texts + _spin_2(subject))


def masses(subject: Subject) -> tuple[Mass, ...]:
    """The masses that are not zero, from the diagonal terms."""
    return tuple(mass for its in _propagations(subject) if (mass := its.mass()).value)


def mass_spectrum(subject: Subject) -> CheckResult:
    offences, missing = [], []
    for its in _propagations(subject):
        mass, fermion = its.mass(), its.particle.spin == "F"
        found = [its.value(name) for name in (("massL", "massR") if fermion else ("mass",))]
        expected = mass.declared if fermion else mass.declared**2
        if not any(found):
            # Gauge fixing gives Goldstone bosons and ghosts their masses.
            if expected and not its.particle.goldstone_of and its.particle.spin != "U":
                missing.append(mass.particle)
        elif any(abs(z - expected) > _MASS_AGREEMENT * (1 if fermion else 2) * abs(expected) for z in found):
            if fermion and short(found[0]) != short(found[1]):
                given = f"{short(found[0])} P_L + {short(found[1])} P_R"
            else:
                given = (
                    f"{short(mass.value)}, from {mass.formula}" if len(str(mass.formula)) < 60 else short(mass.value)
                )
            sign = "; the mass term has the wrong sign" if all((z * expected).real < 0 for z in found) else ""
            declared = f"{its.particle.mass} = {short(mass.declared)}" if its.particle.mass != "ZERO" else "0"
            reason = f"the Lagrangian gives the mass {given}, but the class declares {declared}{sign}"
            offences.append(Offence(fields=symbols(its.vertex), reason=reason, vertex=_restricted(its.vertex, "mass")))
    notes = [f"there is no mass term to compare with the mass of {listed(missing)}"] if missing else []
    mixed = [" ".join(offence.fields) for offence in diagonal(subject, "mass").offences]
    if mixed:
        return CheckResult(name="mass spectrum", doubts=[f"the mass terms are not diagonal: they mix {listed(mixed)}"])
    return CheckResult(name="mass spectrum", offences=offences, notes=notes + _spin_2(subject))
