"""Read `M$GaugeGroups`."""

from __future__ import annotations

from frcore.algebra import heads
from frcore.algebra.heads import Head
from frcore.errors import FrcoreError, Location, did_you_mean
from frcore.language import names as s
from frcore.language.entries import Entry, flattened, items
from frcore.language.vocabulary import Vocabulary, placeholder
from frcore.model.particles import GaugeGroup
from frcore.wolfram import Complex, Symbol, Value, input_form, times
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief

_COLOUR_GENERATORS = {"Colour": "T", "Sextet": "T6"}


class Group:
    """A gauge group, whose tensors it enters in the vocabulary. `definitions` are the rules that it implies."""

    def __init__(self, entry: Entry, vocabulary: Vocabulary) -> None:
        self.entry, self._v = entry, vocabulary
        self.name = input_form(entry.label)
        self.abelian = entry.flag("Abelian", None)
        self.boson = entry.required("GaugeBoson")
        if "CouplingConstant" not in entry.options:
            raise entry.error("CouplingConstant", "is missing")
        self.coupling = entry.options["CouplingConstant"]
        self.charge = entry.symbol("Charge") if self.abelian else None
        self.representations: dict[str, Symbol] = {}
        self.definitions: list[Value] = []
        self.adjoint, self.structure_constant = "", s.Eps
        self.symmetric_tensor = entry.symbol("SymmetricTensor") or entry.symbol("DTerm")
        field = vocabulary.fields.get(self.boson)
        if field is None or field.head.spin != "V":
            hint = did_you_mean(self.boson.name, map(str, vocabulary.fields))
            message = f"GaugeBoson of {self.name} is {self.boson}, which is no vector field of the model"
            vocabulary.report.warn(message, entry.where("GaugeBoson"), hint)
            # FeynRules survives this. DC still names the boson, and so fails if it gives a vertex.
            pairs = [] if self.abelian else flattened(entry.options.get("Representations"))
            self.representations = {
                str(k): g for g, k in zip(pairs[::2], pairs[1::2], strict=False) if isinstance(g, Symbol)
            }
        elif not self.abelian:
            if field.head.rank != 2:
                raise entry.error("GaugeBoson", "must carry one index, that of the adjoint representation")
            self.adjoint = field.head.slots[1]
            self._declare_tensors()

    def _tensor(self, name: Symbol, role: str, slots: tuple[str, ...], label: str, where: Location | None) -> Head:
        head = self._v.add_tensor(name, role, slots, where)
        head.label = label if self.adjoint == "Gluon" and label else head.label
        return head

    def _declare_tensors(self) -> None:
        entry, three = self.entry, (self.adjoint,) * 3
        self.structure_constant = entry.required("StructureConstant")
        if self.structure_constant is not s.Eps:
            self._tensor(self.structure_constant, "tensor", three, "f", entry.location).with_symmetry(-1)
        defaults = [Symbol("dSUN")] if self.adjoint == "Gluon" and Symbol("dSUN") not in self._v.declared else []
        for name in dict.fromkeys([self.symmetric_tensor, *defaults] if self.symmetric_tensor else defaults):
            self._tensor(name, "tensor", three, "d", entry.location).with_symmetry(1)
        adjoint = Symbol("F" + self.name)
        if adjoint not in self._v.declared:
            self._tensor(adjoint, "generator", three, "", entry.location).transposes = True
            # (F^a)_bc = -i f^abc. As in FeynRules this rule comes first, and hides the opposite one in SM.fr.
            self.definitions.append(_definition(adjoint, times([Complex(0, -1), self.structure_constant(*_SLOTS)])))
        given = items(entry.options.get("Representations"))
        for pair in given if all(has_head(item, s.List) for item in given) else [s.List(*given)]:
            self.add_representation(pair, entry.where("Representations"))

    def add_representation(self, pair: Value, where: Location | None) -> None:
        parts = items(pair)
        if len(parts) != 2 or not isinstance(parts[0], Symbol):
            raise FrcoreError(f"a representation of {self.name} must be {{generator, index}}, not {brief(pair)}", where)
        generator, kind = parts[0], self._v.index_type(parts[1], self.entry, "Representations")
        if self.representations.get(kind) is generator:
            return
        self.representations[kind] = generator
        head = self._tensor(generator, "generator", (self.adjoint, kind, kind), _COLOUR_GENERATORS.get(kind, ""), where)
        head.transposes = head.reducible = True
        if self.adjoint == "Gluon" and kind == "Sextet":
            k6 = self._v.add_tensor(Symbol("K6"), "tensor", ("Sextet", "Colour", "Colour"), where).with_symmetry(1, 1)
            self._v.tensors[Symbol("K6bar")] = heads.with_conjugate(k6, "K6bar", "tensor").with_symmetry(1, 1)

    def record(self) -> GaugeGroup:
        return GaugeGroup(
            name=self.name,
            abelian=self.abelian,
            boson=self.boson.name,
            coupling=input_form(self.coupling),
            charge=self.charge.name if self.charge else None,
            structure_constant=None if self.abelian else self.structure_constant.name,
            symmetric_tensor=self.symmetric_tensor.name if self.symmetric_tensor else None,
            adjoint_index=self.adjoint or None,
            representations=tuple((generator.name, kind) for kind, generator in self.representations.items()),
            location=self.entry.location,
        )


_SLOTS = tuple(placeholder(k) for k in range(3))


def _definition(name: Symbol, value: Value) -> Value:
    return s.RuleDelayed(name(*(s.Pattern(slot, s.Blank()) for slot in _SLOTS)), value)
