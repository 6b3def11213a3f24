"""Run model files, and gather what they declare."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from frcore.errors import FrcoreError, Location, Report, did_you_mean
from frcore.language import names as s
from frcore.language.entries import Entry, flattened, items, read_entries, text_of
from frcore.language.slips import Slips
from frcore.wolfram import Evaluator, Expr, Symbol, Value
from frcore.wolfram.expr import has_head, list_of
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

OPTIONS = {
    "M$GaugeGroups": """Abelian GaugeBoson CouplingConstant Charge StructureConstant SymmetricTensor DTerm
        Representations Definitions Superfield GUTNormalization AdjointIndex Dynkin Casimir""",
    "M$Parameters": """ParameterType Value Definitions ComplexParameter TeX Description ParameterName BlockName
        OrderBlock InteractionOrder Indices Unitary Hermitian Orthogonal AllowSummation TensorClass FullName""",
    "M$ClassesDescription": """ClassName SelfConjugate Indices FlavorIndex QuantumNumbers ClassMembers Mass Width
        MajoranaPhase Definitions ParticleName AntiParticleName TeXParticleName TeXAntiParticleName TeXClassName TeX
        Unphysical PDG PropagatorLabel PropagatorType PropagatorArrow FullName MixingPartners InsertOnly
        MatrixTraceFactor Ghost Goldstone Chirality WeylComponents GaugeXi Description Symmetric""",
    "M$Superfields": """ClassName Chirality Weyl Scalar Auxiliary GaugeBoson Gaugino Indices QuantumNumbers
        FlavorIndex""",
}
_ORDER_LISTS = ("M$InteractionOrderHierarchy", "M$InteractionOrderLimit")
_UNSUPPORTED = {"M$MixingsDescription": "mass diagonalisation"}
_READ = (*OPTIONS, *_ORDER_LISTS, *_UNSUPPORTED, "M$ModelName", "M$Information", "M$Restrictions", "M$vevs")
_READ += ("M$FormFactors",)


class Declarations:
    """The declarations of several files, merged in order."""

    def __init__(self, evaluator: Evaluator, files: Sequence[Path], report: Report) -> None:
        self.name = files[0].stem if files else "Model"
        self.information: dict[str, tuple[str, ...]] = {}
        self.entries: dict[str, list[Entry]] = {name: [] for name in OPTIONS}
        self.orders: dict[str, dict[str, int]] = {name: {} for name in _ORDER_LISTS}
        self.form_factors: list[Value] = []
        self._ev, self._report = evaluator, report
        self._lists: dict[str, list[Value]] = {name: [] for name in OPTIONS}
        self._classes_seen: dict[Value, Location | None] = {}
        evaluator.extend("Equal", self._notice_class)
        self._slips = Slips({option for options in OPTIONS.values() for option in options.split()}, report)
        for file in files:
            for name in OPTIONS:
                evaluator.assign(Symbol(name), list_of(()))
            evaluator.inspect = self._slips.inspect
            try:
                evaluator.get(file)
            finally:
                evaluator.inspect = None
            self._gather()
        if not files:
            self._gather()
        self._report_strays()
        for name, values in self._lists.items():
            evaluator.assign(Symbol(name), list_of(values))
        evaluator.assign(Symbol("M$ModelName"), self.name)

    def _notice_class(self, _: Evaluator, expr: Expr) -> None:
        if len(expr.args) == 2 and isinstance(expr.args[0], Expr) and has_head(expr.args[1], s.List):
            for option in expr.args[1].args:
                if isinstance(option, Expr) and is_rule(option) and str(option.args[0]) == "ClassName":
                    self._classes_seen.setdefault(option.args[1], expr.pos)

    def _report_strays(self) -> None:
        declared = {entry.options.get("ClassName") for entries in self.entries.values() for entry in entries}
        for name, location in self._classes_seen.items():
            if name not in declared:
                hint = "Put it in the list; a second assignment to the list in one file replaces the first."
                self._report.warn(
                    f"the class {brief(name)} is outside M$ClassesDescription, and is ignored", location, hint
                )
        classes = self.entries["M$ClassesDescription"]
        fields = {str(n) for c in classes for key in ("ClassName", "ClassMembers") for n in items(c.options.get(key))}
        if not self._ev.has_definitions(Symbol("D")):
            self._slips.check_derivatives(fields, {str(entry.label) for entry in self.entries["M$Parameters"]})
        for symbol in self._ev.user_symbols():
            unread = symbol.name.startswith("M$") and symbol.name not in _READ and len(self._ev.mentions(symbol)) == 1
            if unread and (hint := did_you_mean(symbol.name, _READ)):
                self._report.warn(f"nothing reads {symbol}", self._ev.mention(symbol), hint)

    def _value(self, name: str) -> Value | None:
        return None if self._ev.own_value(Symbol(name)) is None else self._ev.evaluate(Symbol(name))

    def _add(self, name: str, entries: list[Entry]) -> None:
        known = {entry.label: entry for entry in self.entries[name]}
        for entry in entries:
            first = known.setdefault(entry.label, entry)
            if first is not entry and entry.repeats(first):
                self._report.warn(f"{brief(entry.label)} repeats its declaration at {first.location}", entry.location)
            else:
                self.entries[name].append(entry)

    def _gather(self) -> None:
        for name, options in OPTIONS.items():
            value = self._value(name)
            if value is not None:
                self._lists[name] += flattened(value)
                self._add(name, read_entries(value, options.split(), self._ev.assigned_at(Symbol(name)), self._report))
        self.form_factors += [e.args[0] for e in flattened(self._value("M$FormFactors")) if has_head(e, s.Equal)]
        for name, feature in _UNSUPPORTED.items():
            if items(self._value(name)):
                raise FrcoreError(f"{name} asks for {feature}, which frcore lacks", self._ev.assigned_at(Symbol(name)))
        if (title := self._value("M$ModelName")) is not None:
            self.name = text_of(title)
        for rule in items(self._value("M$Information")):
            if isinstance(rule, Expr) and is_rule(rule):
                key, texts = text_of(rule.args[0]), [text_of(item) for item in flattened(rule.args[1])]
                earlier = () if key in ("Version", "Date") else self.information.get(key, ())
                self.information[key] = (*earlier, *(text for text in texts if text not in earlier))
        for name in _ORDER_LISTS:
            for pair in items(self._value(name)):
                if has_head(pair, s.List) and len(pair.args) == 2 and isinstance(pair.args[1], int):
                    self.orders[name][text_of(pair.args[0])] = pair.args[1]
                else:
                    where = self._ev.assigned_at(Symbol(name))
                    self._report.warn(f"{name} takes pairs such as {{QCD, 1}}; {brief(pair)} is ignored", where)
