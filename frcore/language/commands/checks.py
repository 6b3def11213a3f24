"""Commands that check a Lagrangian. Each prints the offending terms. They hold it, to name its parts."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from frcore.checks.result import CheckResult, short
from frcore.language import names as s
from frcore.language.checking import Checks
from frcore.language.commands.call import RULES_OPTIONS, Call
from frcore.language.entries import flattened
from frcore.wolfram import Complex, Symbol, Value, plus
from frcore.wolfram.expr import list_of


def _checks(call: Call) -> Checks:
    call.accept([*RULES_OPTIONS, "QN"])
    if not call.arguments:
        raise call.error("takes a Lagrangian")
    interpreter, selection = call.interpreter, call.selection(min_particles=0)

    def evaluate() -> Value:
        parts = flattened(interpreter.evaluator.call(s.List, *call.arguments))
        return interpreter.checked_lagrangian(plus(parts), call.location)

    return Checks(interpreter, evaluate, list_of(call.arguments), selection)


def _shown(call: Call, result: CheckResult) -> Value:
    if call.flag("ScreenOutput", True):
        call.interpreter.evaluator.output(str(result))
    return {"passed": s.TRUE, "failed": s.FALSE, "undecided": Symbol("Indeterminate")}[result.status]


def _verdict(check: Callable[[Checks], CheckResult], call: Call) -> Value:
    return _shown(call, check(_checks(call)))


CheckDiagonalKineticTerms = partial(_verdict, Checks.diagonal_kinetic_terms)
CheckDiagonalMassTerms = partial(_verdict, Checks.diagonal_mass_terms)
CheckDiagonalQuadraticTerms = partial(_verdict, Checks.diagonal_quadratic_terms)
CheckKineticTermNormalisation = partial(_verdict, Checks.kinetic_term_normalisation)
CheckMassSpectrum = partial(_verdict, Checks.mass_spectrum)
CheckGaugeInvariance = partial(_verdict, Checks.gauge_invariance)
CheckAnomalies = partial(_verdict, Checks.anomalies)


def CheckQuantumNumbers(call: Call) -> Value:
    if "QN" in call.options:
        call.options["ConservedQuantumNumbers"] = call.options["QN"]
    return _shown(call, _checks(call).quantum_numbers(call.conserved()))


def CheckHermiticity(call: Call) -> Value:
    """As in FeynRules, the value is the list of the vertices of L - L†."""
    result = _checks(call).hermiticity()
    verdict = _shown(call, result)
    vertices = [offence.vertex for offence in result.offences if offence.vertex]
    return verdict if result.status == "undecided" else call.theory.vertex_lists.expression(vertices)


def GetMassSpectrum(call: Call) -> Value:
    """As in FeynRules, the value is a table with a row of headings."""
    masses = _checks(call).masses()
    if call.flag("ScreenOutput", True):
        lines = [f"{mass.particle}: {short(mass.value)} = {mass.formula}" for mass in masses]
        call.interpreter.evaluator.output("\n".join(lines))
    rows = [
        s.List(Symbol(m.particle), call.theory.scalars.value(m.formula), Complex(z.real, z.imag) if z.imag else z.real)
        for m in masses
        for z in [m.value]
    ]
    return Symbol("TableForm")(s.List(s.List("Particle", "Analytical value", "Numerical value"), *rows))
