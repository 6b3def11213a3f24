"""Read `M$ClassesDescription`."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import count
from typing import NamedTuple

from frcore.algebra import heads
from frcore.algebra.formula import Formula
from frcore.language import names as s
from frcore.language.entries import Entry, items, text_of
from frcore.language.vocabulary import Vocabulary
from frcore.model.particles import COLOUR_INDICES, Particle, ParticleClass
from frcore.wolfram import Expr, Symbol, Value, ascii_name, input_form, times
from frcore.wolfram.expr import has_head, is_call
from frcore.wolfram.printer import brief
from frcore.wolfram.rules import is_rule

FIRST_AUTOMATIC_PDG = 9_000_001
_LINES = {"D": "ScalarDash", "W": "Sine", "S": "Straight", "C": "Curly", "U": "GhostDash", "Cycles": "Curly"}
_LINES |= {name: name for name in _LINES.values()}
_DEFAULT_LINES = {"S": "ScalarDash", "F": "Straight", "V": "Sine", "T": "Sine", "U": "GhostDash"}


class Quantity(NamedTuple):
    """A mass or width: its symbol, and its value if the class gives one. Zero may have no symbol."""

    symbol: Symbol | None
    value: float | None
    internal: bool = False


class ClassDeclaration:
    """A class as declared. It becomes a record once restrictions have settled which masses vanish."""

    def __init__(self, entry: Entry, vocabulary: Vocabulary) -> None:
        self.entry, self._v = entry, vocabulary
        self.symbol = entry.required("ClassName")
        label = entry.label
        if not isinstance(label, Expr) or len(label.args) != 1 or not isinstance(label.args[0], int):
            hint = "Has one of the symbols S, F, V, U or T been given a value?"
            raise entry.error("The label", f"must look like S[1], not {brief(label)}", hint)
        self.spin, self.number = str(label.head), label.args[0]
        if self.spin not in ("S", "F", "V", "U", "T", "W"):
            lacks = "spin 3/2, which frcore lacks" if self.spin in ("R", "RW") else "none of S, F, V, U, T and W"
            raise entry.error("The label", f"is {lacks}")
        self.self_conjugate = entry.flag("SelfConjugate", None) and self.spin != "W"
        self.unphysical = entry.flag("Unphysical") or self.spin == "W"
        self.indices = vocabulary.index_types(entry)
        self.members = [self._member(member) for member in items(entry.options.get("ClassMembers"))]
        self.flavour_index = self._flavour_index()
        self.head = heads.field_forms(
            vocabulary.next_number(), self.symbol.name, self.spin, self.indices, self.self_conjugate
        )
        self._declare_symbols()
        self.class_symbols: dict[str, Symbol] = {}
        self.quantities = {} if self.unphysical else {option: self._quantities(option) for option in ("Mass", "Width")}
        self.codes: list[int] = []
        self.charges: dict[str, Value] = {}
        for rule in items(entry.options.get("QuantumNumbers")):
            if isinstance(rule, Symbol):
                message = f"QuantumNumbers of {self.symbol} gives {rule} no value, and so it is 0"
                vocabulary.report.warn(message, entry.where("QuantumNumbers"), f"Write {rule} -> value.")
                continue
            if not isinstance(rule, Expr) or not is_rule(rule) or not isinstance(rule.args[0], Symbol):
                raise entry.error("QuantumNumbers", f"must be rules such as Q -> 2/3, not {brief(rule)}")
            self.charges[rule.args[0].name] = rule.args[1]

    @property
    def borrows_mass(self) -> bool:
        return self.spin == "U" or "Goldstone" in self.entry.options

    def _member(self, value: Value) -> Symbol:
        """FeynRules also takes "~S1" and S[1] as members. Both get the symbol S1."""
        if is_call(value, self.symbol, 1) and isinstance(value.args[0], int):
            return Symbol(f"{self.symbol}{value.args[0]}")
        if isinstance(value, str) and re.fullmatch(r"~*[A-Za-z][A-Za-z0-9]*", value):
            return Symbol(value.lstrip("~"))
        if not isinstance(value, Symbol):
            hint = "Has the symbol been given a value?"
            raise self.entry.error("ClassMembers", f"must be symbols, not {brief(value)}", hint)
        return value

    def _flavour_index(self) -> str | None:
        entry = self.entry
        given = items(entry.options.get("FlavorIndex"))
        kind = self._v.index_type(given[0], entry, "FlavorIndex") if given else None
        if kind is not None and kind not in self.indices:
            self._v.report.warn(
                f"the FlavorIndex {kind} is not among the Indices of {self.symbol}", entry.where("FlavorIndex")
            )
            kind = None
        if kind is None and len(self.members) > 1:
            raise entry.error("FlavorIndex", "is missing, though the class has several members")
        if kind is None or (self.unphysical and not self.members):
            self.members = self.members or [self.symbol]
        elif not self.members:
            self.members = [Symbol(f"{self.symbol}{k}") for k in range(1, self._v.size(kind) + 1)]
        elif len(self.members) != self._v.size(kind):
            raise entry.error("ClassMembers", f"are {len(self.members)}, but {kind} has {self._v.size(kind)} values")
        return kind

    def _declare_symbols(self) -> None:
        v, where = self._v, self.entry.where("ClassName")
        v.add_field(self.symbol, self.head, where)
        if self.flavour_index:
            v.flavour_slots[self.symbol.name] = self.head.slots.index(self.flavour_index)
        for k, member in enumerate(self.members, 1):
            if member is not self.symbol:
                v.add_field(member, self.head, self.entry.where("ClassMembers"), k if self.flavour_index else 0)
        if self.entry.options.get("MajoranaPhase", 0) != 0 and self.spin == "F" and self.self_conjugate:
            v.phases[self.symbol.name] = self.entry.options["MajoranaPhase"]

    def _number(self, value: Value) -> float | None:
        value = self._v.ev.evaluate(Symbol("N")(value)) if isinstance(value, Expr) else value
        # As in FeynRules, only an exact 0 makes the mass ZERO; 0. stays in the parameter card.
        return value if isinstance(value, int | float) else float(value) if isinstance(value, Fraction) else None

    def _quantities(self, option: str) -> list[Quantity]:
        """Read the many ways to give masses or widths: see the paper's section on particle classes."""
        value, size = self.entry.options.get(option), len(self.members)
        defaults = [Quantity(Symbol(option[0] + member.name), None) for member in self.members]
        if value is None:
            return [Quantity(None, 0.0)] * size if self.spin == "U" else defaults
        given = items(value)
        is_pair = len(given) == 2 and isinstance(given[0], Symbol) and not has_head(given[1], s.List)
        if is_pair and (size != 2 or given[1] is s.Internal or self._number(given[1])):
            given = [value]
        elif len(given) == size + 1 and isinstance(given[0], Symbol):
            self.class_symbols[option], given = given[0], given[1:]
        elif len(given) == size + 1:
            given = given[1:]
        if len(given) not in (1, size):
            raise self.entry.error(option, f"has {len(given)} entries for {size} members")
        return [self._quantity(option, given[k % len(given)], default) for k, default in enumerate(defaults)]

    def _quantity(self, option: str, value: Value, default: Quantity) -> Quantity:
        name, *rest = items(value) or [0]
        if not rest and (number := self._number(name)) is not None:
            return Quantity(default.symbol if number else None, number)
        if isinstance(name, Symbol) and len(rest) <= 1:
            if not rest or rest[0] is s.Internal:
                return Quantity(name, None, internal=bool(rest))
            if (number := self._number(rest[0])) is not None:
                return Quantity(name, number)
        if name == 0 and rest and (rest[0] is s.Internal or self._number(rest[0]) == 0):
            return Quantity(None, 0.0)
        self._v.report.warn(
            f"{option} of {self.symbol} is no {{symbol, number}}; as in FeynRules, it becomes {default.symbol} = 1",
            self.entry.where(option),
            "For a formula, write {symbol, Internal} and declare the symbol in M$Parameters.",
        )
        return default

    def per_member(self, option: str) -> list[Value | None]:
        """An option's value for each member; a longer list starts with the value for the class."""
        given, size = items(self.entry.options.get(option)), len(self.members)
        if len(given) in (size, size + 1):
            return list(given[-size:])
        if given and option in ("PDG", "ParticleName", "AntiParticleName"):
            raise self.entry.error(option, f"has {len(given)} entries for {size} members")
        return [given[0] if len(given) == 1 else None] * size

    def assign_codes(self, automatic: Iterator[int]) -> None:
        # A Weyl class that is not marked unphysical takes a number in FeynRules, and so shifts the later ones.
        if self.unphysical and self.entry.flag("Unphysical"):
            return
        for code in self.per_member("PDG"):
            if isinstance(code, str) and re.fullmatch("-?[0-9]{1,18}", code):
                code = int(code)
            if code is not None and not isinstance(code, int):
                raise self.entry.error("PDG", f"must be an integer, not {brief(code)}")
            self.codes.append(next(automatic) if code is None else code)

    def names(self) -> list[tuple[str, str]]:
        found = []
        written = items(self.entry.options.get("ClassMembers"))
        for member, given, anti in zip(
            written if written and all(isinstance(m, str) for m in written) else self.members,
            self.per_member("ParticleName"),
            self.per_member("AntiParticleName"),
            strict=True,
        ):
            name = ascii_name(text_of(member if given is None else given))
            # As in FeynRules, the default follows the symbol and not ParticleName.
            antiname = ascii_name(text_of(member)) + "~" if anti is None else ascii_name(text_of(anti))
            found.append((name, name if self.self_conjugate else antiname))
        return found

    def record(
        self,
        charges: Mapping[str, Formula],
        numbers: Mapping[str, Fraction],
        parameters: Mapping[Symbol | None, str],
        names: Mapping[Value, str],
    ) -> ParticleClass:
        """`parameters` and `names` give the names for calculators of masses and widths, and of particles."""
        entry = self.entry
        options: dict[str, str] = {
            o: input_form(entry.options[o])
            for o in ("MixingPartners", "InsertOnly", "MatrixTraceFactor", "GaugeXi")
            if o in entry.options
        }
        asked = Symbol("GaugeXi")(entry.label)
        if (xi := self._v.ev.evaluate(asked)) != asked:
            options["GaugeXi"] = input_form(xi)
        labels = items(entry.options.get("PropagatorLabel"))
        return ParticleClass(
            name=self.symbol.name,
            spin=self.spin,
            number=self.number,
            self_conjugate=self.self_conjugate,
            indices=self.indices,
            flavour_index=self.flavour_index,
            members=() if self.unphysical else tuple(self._members(numbers, parameters, names)),
            unphysical=self.unphysical,
            quantum_numbers=charges,
            mass=self.class_symbols["Mass"].name if "Mass" in self.class_symbols else None,
            propagator_label=text_of(labels[0]) if len(labels) in (1, len(self.members) + 1) else self.symbol.name,
            feynarts_options=options,
            location=entry.location,
        )

    def _members(
        self, numbers: Mapping[str, Fraction], parameters: Mapping[Symbol | None, str], names: Mapping[Value, str]
    ) -> Iterator[Particle]:
        entry = self.entry
        colours = [COLOUR_INDICES[kind] for kind in self.indices if kind in COLOUR_INDICES]
        if len(colours) > 1:
            raise entry.error("Indices", "has several colour indices, and a physical particle can have one")
        bosons = {}
        for option in ("Goldstone", "Ghost"):
            boson = entry.options.get(option)
            if (
                isinstance(boson, Symbol)
                and boson not in self._v.fields
                and boson.name not in ("NoGS", "NoGhost", "False")
            ):
                self._v.report.warn(f"{option} of {self.symbol} names {boson}, which is no field", entry.where(option))
            bosons[option] = boson

        def text(option: str, k: int, default: str) -> str:
            value = self.per_member(option)[k]
            return default if value is None else text_of(value)

        def boson_name(option: str, k: int) -> str | None:
            boson = bosons[option]
            given = items(boson)
            return (
                names.get(given[k] if len(given) == len(self.members) else s.List(given[0], k + 1)) if given else None
            )

        for k, (name, antiname) in enumerate(self.names()):
            arrow = text("PropagatorArrow", k, "None")
            yield Particle(
                symbol=self.members[k].name,
                name=name,
                antiname=antiname,
                spin=self.spin,
                self_conjugate=self.self_conjugate,
                pdg=self.codes[k],
                mass=parameters[self.quantities["Mass"][k].symbol],
                width=parameters[self.quantities["Width"][k].symbol],
                colour=colours[0] if colours else 1,
                quantum_numbers=numbers,
                full_name=text("FullName", k, name),
                tex_name=text("TeXParticleName", k, name),
                tex_antiname=text(
                    "TeXAntiParticleName", k, text("TeXParticleName", k, name) if self.self_conjugate else antiname
                ),
                propagator_label=text("PropagatorLabel", k, name),
                propagator_type=_LINES.get(text("PropagatorType", k, ""), _DEFAULT_LINES[self.spin]),
                propagator_arrow={"True": "Forward", "Forward": "Forward", "Backward": "Backward"}.get(arrow, "None"),
                goldstone_of=boson_name("Goldstone", k),
                ghost_of=boson_name("Ghost", k),
                location=entry.location,
            )


def assign_codes(classes: list[ClassDeclaration]) -> None:
    taken = {code for c in classes for code in items(c.entry.options.get("PDG")) if not c.unphysical}
    automatic = (code for code in count(FIRST_AUTOMATIC_PDG) if code not in taken)
    for declaration in classes:
        declaration.assign_codes(automatic)


def properties(classes: list[ClassDeclaration]) -> dict[Value, Value]:
    """The values of Mass[Z], Width[Z], and of each quantum number as in Q[e]."""
    numbers = dict.fromkeys(name for c in classes for name in c.charges)
    found: dict[Value, Value] = {}
    for c in classes:
        for field in (c.symbol, *c.members):
            for name in numbers:
                found[Symbol(name)(field)] = c.charges.get(name, 0)
                found[Symbol(name)(Symbol(f"{field}bar"))] = times([-1, c.charges.get(name, 0)])
        for option, quantities in c.quantities.items():
            found |= {Symbol(option)(member): q.symbol or 0 for member, q in zip(c.members, quantities, strict=True)}
    return found


def particle_names(classes: list[ClassDeclaration]) -> dict[Value, str]:
    """The name of each particle and antiparticle, by its symbol and by {class, member number}."""
    names: dict[Value, str] = {}
    for c in classes:
        for k, (member, (name, antiname)) in enumerate(
            zip(c.members, c.names(), strict=True) if not c.unphysical else (), 1
        ):
            names |= {member: name, s.List(c.symbol, k): name}
            names |= {Symbol(f"{member}bar"): antiname, s.List(Symbol(f"{c.symbol}bar"), k): antiname}
    return names
