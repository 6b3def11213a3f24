"""Read `M$Superfields`.

A superfield is declared as an unphysical class, so that HC, del and the checks of indices treat it like any field.
"""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from frcore.algebra import heads, poly
from frcore.algebra.heads import Field, Head
from frcore.algebra.terms import Terms
from frcore.errors import did_you_mean
from frcore.language import names as s
from frcore.language.classes import ClassDeclaration
from frcore.language.entries import Entry
from frcore.language.groups import Group
from frcore.superspace import multiplets
from frcore.superspace.grassmann import Superspace
from frcore.superspace.lines import LOWERING, RAISING
from frcore.wolfram import Expr, Symbol, Value, times
from frcore.wolfram.expr import boolean, list_of
from frcore.wolfram.printer import brief

if TYPE_CHECKING:
    from frcore.language.theory import Theory

_SPINS = {"S": "scalar", "W": "Weyl", "V": "vector"}
_TAKE_COMPONENT = "It lives in superspace: take a component, as with Theta2Component or Theta2Thetabar2Component."


class Superfield(NamedTuple):
    declaration: ClassDeclaration
    boson: Field
    fermion: Field
    auxiliary: Field
    right: bool = False
    strength: ClassDeclaration | None = None
    """W_α of a vector superfield, without the factor -2g that it has in a non-abelian group."""


class Superfields:
    """Adds the superfields, their auxiliary fields and θ to the classes of a theory."""

    def __init__(self, theory: Theory) -> None:
        self._theory, self._v = theory, theory.vocabulary
        self.chiral: dict[Value, Superfield] = {}
        self.vector: dict[Value, Superfield] = {}
        self._automatic = 0
        # A model may use the name for an angle.
        taken = any(Symbol(name) in self._v.declared for name in ("theta", "thetabar"))
        self._theta = self._add_class(Entry(0, None), Symbol("FR$theta" if taken else "theta"), "W").head
        for name, role in ((Symbol("Ueps"), RAISING), (Symbol("Deps"), LOWERING)):
            if name not in self._v.declared:
                self._v.add_tensor(name, role, (heads.ANY, heads.ANY), None)
        self.advice = {self._theta.class_name: _TAKE_COMPONENT}
        """What to do about a class that is left in a vertex."""

    def declare(self, entry: Entry) -> None:
        kind = str(entry.label.head) if isinstance(entry.label, Expr) else ""
        if kind not in ("CSF", "VSF"):
            raise entry.error("The label", f"must look like CSF[1] or VSF[1], not {brief(entry.label)}")
        name, real = entry.required("ClassName"), kind == "VSF"
        declaration = self._add_class(entry, name, "S", real=real)
        boson = self._component(declaration, entry, *(("GaugeBoson", "V") if real else ("Scalar", "S")))
        fermion = self._component(declaration, entry, "Gaugino" if real else "Weyl", "W")
        side = entry.text("Chirality", "Left")
        if side not in (("Left",) if real else ("Left", "Right")):
            raise entry.error("Chirality", f"cannot be {side}")
        if (fermion.anti != (fermion.class_name in self._right_handed())) != (side == "Right"):
            raise entry.error("Gaugino" if real else "Weyl", f"must have Chirality -> {side}")
        if "Auxiliary" not in entry.options:
            self._automatic += 1
            automatic = Symbol(f"{'D' if real else 'F'}Term{self._automatic}")
            entry.add("Auxiliary", self._add_class(entry, automatic, "S", real=real).symbol, entry.location)
        auxiliary = self._component(declaration, entry, "Auxiliary", "S")
        for option, head in (("GaugeBoson" if real else "Scalar", boson), ("Auxiliary", auxiliary)):
            if (head.conjugate is head) != real:
                raise entry.error(option, f"must have SelfConjugate -> {real}")
        strength = self._add_class(entry, Symbol(f"{name}$W"), "W") if real else None
        for component in (boson, fermion):
            self._compare_charges(declaration, component)
        self.advice |= {c.symbol.name: _TAKE_COMPONENT for c in (declaration, strength) if c}
        self.advice[auxiliary.class_name] = f"It is an auxiliary field: apply SolveEqMotion{'D' if real else 'F'}."
        found = Superfield(declaration, boson, fermion, auxiliary, side == "Right", strength)
        (self.vector if real else self.chiral)[name] = found

    def name_boson(self, group: Entry) -> None:
        """Give a gauge group the GaugeBoson of its Superfield."""
        name = group.symbol("Superfield")
        if name is None:
            return
        if name not in self.vector:
            hint = did_you_mean(name.name, map(str, self.vector))
            raise group.error("Superfield", f"is {name}, which is no vector superfield of the model", hint)
        boson = self._v.field_symbols[self.vector[name].boson, 0]
        group.add("GaugeBoson", boson, group.where("Superfield"))
        if group.options["GaugeBoson"] is not boson:
            raise group.error("GaugeBoson", f"must be {boson}, the vector field of {name}")

    def group_of(self, name: Value) -> Group | None:
        return next((group for group in self._theory.groups if group.entry.options.get("Superfield") is name), None)

    @cached_property
    def space(self) -> Superspace:
        return Superspace(self._theta, self._right_handed())

    @cached_property
    def expansions(self) -> dict[Head, Terms]:
        found: dict[Head, Terms] = {}
        for declaration, *components, right, _ in self.chiral.values():
            found |= multiplets.forms(declaration.head, multiplets.chiral(self.space, *components, right=right))
        for name, (declaration, boson, gaugino, auxiliary, _, strength) in self.vector.items():
            assert strength is not None
            found[declaration.head] = multiplets.vector(self.space, boson, gaugino, auxiliary)
            group, f, g = self.group_of(name), None, poly.ONE
            if group and not group.abelian:
                f = self._v.tensors.get(group.structure_constant, heads.epsilon(3))
                g = poly.poly_of(self._theory.scalars.formula(group.coupling))
            found |= multiplets.forms(strength.head, multiplets.strength(self.space, boson, gaugino, auxiliary, f, g))
        return found

    def _compare_charges(self, superfield: ClassDeclaration, component: Field) -> None:
        """The gauge interactions follow the superfield, so a charge that only a component has would be lost."""
        theirs = next(c for c in self._theory.classes if c.symbol.name == component.class_name).charges
        for group in self._theory.declarations.entries["M$GaugeGroups"]:
            charge = group.text("Charge")
            own, other = superfield.charges.get(charge, 0), theirs.get(charge, 0)
            if charge in theirs and own != (times([-1, other]) if component.anti else other):
                self._v.report.warn(
                    f"{superfield.symbol} has {charge} = {brief(own)}, "
                    f"but its component {component.class_name} has {brief(other)}",
                    superfield.entry.where("QuantumNumbers"),
                )

    def _right_handed(self) -> set[str]:
        return {c.symbol.name for c in self._theory.classes if c.entry.text("Chirality") == "Right"}

    def _add_class(self, source: Entry, name: Symbol, spin: str, *, real: bool = False) -> ClassDeclaration:
        classes = self._theory.classes
        entry = Entry(Symbol(spin)(1 + max((c.number for c in classes if c.spin == spin), default=0)), source.location)
        options: dict[str, Value] = {"ClassName": name, "SelfConjugate": boolean(real), "Unphysical": s.TRUE}
        options |= {option: source.options.get(option, list_of(())) for option in ("Indices", "QuantumNumbers")}
        for option, value in options.items():
            entry.add(option, value, source.where(option))
        classes.append(ClassDeclaration(entry, self._v))
        return classes[-1]

    def _component(self, superfield: ClassDeclaration, entry: Entry, option: str, spin: str) -> Field:
        name = entry.required(option)
        field = self._v.fields.get(name)
        if field is None or field.head.spin != spin or field.member:
            hint = "" if field else did_you_mean(name.name, map(str, self._v.fields))
            raise entry.error(option, f"is {name}, which is no class of {_SPINS[spin]} fields", hint)
        own = field.head.slots[spin != "S" :]
        if own != superfield.indices:
            wanted = ", ".join(superfield.indices) or "none"
            raise entry.error(option, f"is {name}, which must have the Indices of the superfield ({wanted})")
        return field.head
