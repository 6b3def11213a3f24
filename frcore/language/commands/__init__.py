"""The commands of FeynRules scripts. Each module is imported when one of its commands is first called."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from frcore.errors import FrcoreError
from frcore.language.commands.call import Call
from frcore.wolfram import Evaluator, Expr, Symbol, Value

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter

# A command is the function of the same name in its module, and takes a `Call`.
COMMANDS = {
    "loading": "LoadModel LoadRestriction AddGaugeRepresentation IndexStyle",
    "folders": "SetDirectory",
    "lagrangians": "ExpandIndices OptimizeIndex WeylToDirac GetIntOrder",
    "vertices": "FeynmanRules SelectVertices MergeVertices FlavorExpansion MomentumReplace ApplyMomentumConservation",
    "parameters": "NumericalValue UpdateParameters WriteParameters ReadParameters ModelInformation",
    "toolbox": "GetKineticTerms GetMassTerms GetQuadraticTerms GetInteractionTerms SelectFieldContent FieldQ FermionQ "
    "BosonQ SelfConjugateQ ScalarFieldQ DiracFieldQ MajoranaFieldQ WeylFieldQ VectorFieldQ Spin2FieldQ GhostFieldQ "
    "numQ CnumQ TensQ CompTensQ UnitaryQ HermitianQ OrthogonalQ $IndList MajoranaPhase",
    "checks": "CheckHermiticity CheckDiagonalKineticTerms CheckDiagonalMassTerms CheckDiagonalQuadraticTerms "
    "CheckKineticTermNormalisation CheckMassSpectrum GetMassSpectrum CheckQuantumNumbers CheckGaugeInvariance "
    "CheckAnomalies",
    "tex": "WriteTeXOutput",
    "lha": "ReadLHAFile WriteLHAFile WriteRestrictionFile",
    "superspace": "GrassmannExpand SF2Components ScalarComponent ThetaComponent ThetabarComponent "
    "ThetaThetabarComponent Theta2Component Thetabar2Component Theta2ThetabarComponent Thetabar2ThetaComponent "
    "Theta2Thetabar2Component CSFKineticTerms VSFKineticTerms SuperfieldStrengthL SuperfieldStrengthR "
    "SolveEqMotionD SolveEqMotionF SolveEqMotionFD ToGrassmannBasis nc Tonc",
}
# These only compute a value, so the evaluator may remember it.
PURE = frozenset({"ExpandIndices", "OptimizeIndex", "WeylToDirac", "GetIntOrder", *COMMANDS["superspace"].split()})
PURE |= frozenset(COMMANDS["toolbox"].split())
UNSUPPORTED = {
    "decay widths; MadGraph and CalcHEP compute them": "ComputeWidths ComputeDecays UpdateWidths PartialWidth TotWidth "
    "BranchingRatio",
    "this layout of a document; use WriteTeXOutput": "WriteLaTeXOutput",
    "mass diagonalisation": "ComputeMassMatrix WriteASperGe RunASperGe MassMatrix",
    "NLO counterterms": "OnShellRenormalization WriteCT ExtractCounterterms",
    "superderivatives and supersymmetry transformations": "DSUSY DSUSYBar QSUSY QSUSYBar DeltaSUSY",
    "an interface to this calculator": "WriteWOOutput WriteMGOutput WriteSuSpectOutput",
}
# No export depends on these, so a script goes on without them.
_SKIPPED = frozenset({"ComputeWidths", "ComputeDecays", "PartialWidth", "TotWidth", "BranchingRatio"})


def install(interpreter: Interpreter, evaluator: Evaluator) -> None:
    def define(module: str, name: str) -> None:
        function = None

        def command(_: Evaluator, expr: Expr) -> Value | None:
            nonlocal function
            function = function or getattr(import_module(f"{__name__}.{module}"), name)
            result: Value | None = function(Call(interpreter, expr))
            return result

        evaluator.define(name, command, ["HoldFirst"] if module == "checks" else (), pure=name in PURE)

    def refuse(feature: str, name: str) -> None:
        def command(_: Evaluator, expr: Expr) -> Value:
            message = f"{name} needs what frcore lacks: {feature}"
            if name not in _SKIPPED:
                raise FrcoreError(message, expr.pos)
            interpreter.report.warn(message, expr.pos, "The call gives $Failed.")
            return Symbol("$Failed")

        evaluator.define(name, command, pure=False)

    evaluator.define("FRPalette", lambda _, expr: Symbol("Null"))
    for module, names in COMMANDS.items():
        for name in names.split():
            define(module, name)
    for feature, names in UNSUPPORTED.items():
        for name in names.split():
            refuse(feature, name)
