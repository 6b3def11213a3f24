"""The classes of the FeynArts model: which particles each holds, and how it is described."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fr_feynarts.names import Names
from fr_feynarts.wolfram import apply, listed, string, total
from frcore import FrcoreError, Index, Leg, Model, Output, Particle, ParticleClass, Vertex

_FIELD = r"\b([SFVUT])\[(\d+)\]"
_TOKEN = re.compile(rf"{_FIELD}|(?P<name>[^\W\d]\w*)(?P<call>\[)?|\d+\.?\d*(?:\*\^-?\d+)?|(?P<other>\S)")
_HEADS = ("GaugeXi", "Sqrt", "Index")
_PROPAGATOR_TYPES = ("External", "Internal", "Loop")
_LITERAL = r'(?:"(?:[ !#-\[\]-~]|\\\\)*"|Null)'
_COMPOSED_LABEL = re.compile(rf"ComposedChar\[{_LITERAL}(?:, ?{_LITERAL}){{0,3}}\]")


class Field(NamedTuple):
    """A FeynArts class: a class of the model, or one member of a class whose flavour index is expanded."""

    source: ParticleClass
    number: int
    members: tuple[Particle, ...]
    indices: tuple[str, ...]
    flavour: int | None
    """The place of the flavour index among `indices`."""
    mixes: str = ""
    """For a mixing field, the spins of its two partners."""

    @property
    def head(self) -> str:
        return apply("Mix", *self.mixes) if self.mixes else self.source.spin

    @property
    def label(self) -> str:
        return apply(self.head, self.number)

    @property
    def symbol(self) -> str:
        return self.members[0].symbol if self.flavour is None else self.source.name

    def pattern(self, flavour: object) -> str:
        """The pattern for the particles of one flavour."""
        before = ["_"] * (self.flavour or 0)
        return apply(self.head, self.number, listed([*before, flavour, "___"]))


class Fields:
    """A class keeps its number unless some class is split. Then all are numbered in order, as in FeynRules."""

    def __init__(self, model: Model, vertices: Sequence[Vertex]) -> None:
        legs = {leg for vertex in vertices for leg in vertex.legs if leg.particle_class.flavour_index}
        whole = {leg.particle_class for leg in legs if leg.particle is None}
        single = {leg.particle_class for leg in legs if leg.particle}
        for c in model.PartList:
            if c in whole and c in single:
                message = f"some vertices have the class {c.name} as a leg, and others single members of it"
                raise FrcoreError(message, c.location, "Export with FlavorExpand -> True.")
        expanded = {c.flavour_index for c in single} | {kind for kind, index in model.indices.items() if index.unfold}
        split = {c for c in model.PartList if c.flavour_index in expanded and c not in whole}
        self.renumbered = bool(split) or len({(c.spin, c.number) for c in model.PartList}) < len(model.PartList)
        self.all: list[Field] = []
        count: Counter[str] = Counter()
        for c in model.PartList:
            indices = list(c.indices)
            flavour = indices.index(c.flavour_index) if c.flavour_index else None
            if c in split and flavour is not None:
                del indices[flavour]
                flavour = None
            for members in [(member,) for member in c.members] if c in split else [c.members]:
                count[c.spin] += 1
                number = count[c.spin] if self.renumbered else c.number
                self.all.append(Field(c, number, members, tuple(indices), flavour))
        self._by_member = {member.symbol: field for field in self.all for member in field.members}
        self._interacting = {self.of(leg).label for vertex in vertices for leg in vertex.legs}
        self.all = [f if self.interacts(f) else f._replace(mixes=_mixed_spins(f.source)) for f in self.all]

    def of(self, leg: Leg) -> Field:
        return self._by_member[(leg.particle or leg.particle_class.members[0]).symbol]

    def interacts(self, field: Field) -> bool:
        return field.label in self._interacting

    def boson_of(self, field: Field) -> Field | None:
        """The vector boson that a Goldstone or a ghost belongs to."""
        name = field.members[0].goldstone_of or field.members[0].ghost_of
        return next((f for f in self.all for p in f.members if name in (p.name, p.antiname)), None)

    def without_goldstones(self) -> list[Particle]:
        """The massive vectors for which no Goldstone boson interacts. One that is not marked shows by its mass."""
        scalars = [p for f in self.all if f.source.spin == "S" and self.interacts(f) for p in f.members]
        vectors = [p for f in self.all if f.source.spin == "V" and self.interacts(f) for p in f.members]
        eaten = {s.mass for s in scalars}
        eaten |= {v.mass for v in vectors for s in scalars if s.goldstone_of in (v.name, v.antiname)}
        return [v for v in vectors if v.mass != "ZERO" and v.mass not in eaten]

    def leg_text(self, leg: Leg, place: int) -> str:
        field = self.of(leg)
        indices = [listed(f"e{place}x{k}" for k in range(1, len(field.indices) + 1))] if field.indices else []
        return "-" * leg.anti + apply(leg.spin, field.number, *indices)

    def index_name(self, leg: Leg, place: int, index: Index) -> str:
        slots = [k for k, kind in enumerate(self.of(leg).indices, 1) if kind == index.kind]
        return f"e{place}x{slots[index.slot]}"


class Descriptions:
    """The entries of `M$ClassesDescription`, and the definitions that go with them."""

    def __init__(self, model: Model, fields: Fields, names: Names, output: Output, unitary: Sequence[Particle]) -> None:
        self._model, self._fields, self._names, self._output, self._unitary = model, fields, names, output, unitary
        self.tensors: set[str] = set()
        """The model's tensor parameters that serve as the mass of a class."""
        self.definitions: list[str] = []
        self.entries = [self._entry(field) for field in fields.all]

    def index_ranges(self) -> Iterator[str]:
        kinds = {self._names.index(kind): kind for field in self._fields.all for kind in field.indices}
        for name, kind in kinds.items():
            index = self._model.indices.get(name if name == "Colour" else kind) or self._model.indices[kind]
            values = apply("Range", index.size)
            yield f"IndexRange[Index[{name}]] = {apply('NoUnfold', values) if index.no_unfold else values}"

    def _entry(self, field: Field) -> tuple[str, dict[str, str]]:
        names, c, first = self._names, field.source, field.members[0]
        charges = [total([(n, [names.charge(name)])]) for name, n in first.quantum_numbers.items() if n]
        options = {
            "SelfConjugate": str(c.self_conjugate),
            "Indices": listed(apply("Index", names.index(kind)) for kind in field.indices),
            "Mass": self._mass(field),
            "QuantumNumbers": listed(charges),
            "PropagatorLabel": _label(
                first.propagator_label if field.flavour is None else c.propagator_label or c.name
            ),
            "PropagatorType": "Cycles" if first.propagator_type == "Curly" else first.propagator_type,
            "PropagatorArrow": first.propagator_arrow,
        }
        options |= {o: self._option(c, o) for o in ("InsertOnly", "MatrixTraceFactor") if o in c.feynarts_options}
        if field.flavour is not None:
            for k, member in enumerate(field.members, 1):
                self.definitions.append(f"TheLabel[{field.pattern(k)}] = {_label(member.propagator_label)}")
        if c.spin in "SVU":
            pattern = apply(field.head, field.number, "___") if field.indices else field.label
            self.definitions.append(f"GaugeXi[{pattern}] = {self._gauge_parameter(field)}")
        if field.mixes:
            options |= self._mixing(field)
        elif _mixed_spins(c):
            message = f"MixingPartners of {c.name} is left out: in FeynArts a mixing field has no vertices of its own"
            self._output.warn(message, c.location)
        return field.label, options

    def _mass(self, field: Field) -> str:
        names, masses = self._names, [member.mass for member in field.members]
        if len(set(masses)) == 1:
            mass = names.parameter(masses[0])
            if field.indices and mass != "0":
                self.definitions.append(f"TheMass[{apply(field.head, field.number, '_List')}] = {mass}")
            return mass
        tensor = self._model.tensors.get(field.source.mass or "")
        values = ["0" if mass == "ZERO" else mass for mass in masses]
        if tensor and [str(tensor.components.get((k,))) for k in range(1, len(masses) + 1)] == values:
            self.tensors.add(tensor.name)
            mass = names.tensor(tensor.name)
        else:
            mass = names.class_mass(field.source)
            self.definitions.append(f"Clear[{mass}]")
            self.definitions += [f"{mass}[{k}] = {names.parameter(own)}" for k, own in enumerate(masses, 1)]
        self.definitions.append(f"TheMass[{field.pattern('e1x1_')}] := {mass}[e1x1]")
        return mass

    def _gauge_parameter(self, field: Field) -> str:
        c = field.source
        if all(member in self._unitary for member in field.members):
            return "1"
        if "GaugeXi" in c.feynarts_options:
            return self._option(c, "GaugeXi")
        if c.spin == "V":
            return apply("GaugeXi", self._names.any_symbol(field.symbol))
        boson = self._fields.boson_of(field)
        return self._gauge_parameter(boson) if boson and boson.source.spin == "V" else "1"

    def _mixing(self, field: Field) -> dict[str, str]:
        c = field.source
        if c.spin not in field.mixes or (field.mixes != c.spin * 2 and field.mixes != "SV"):
            message = f"MixingPartners of {c.name} must both have its spin, or be a scalar and a vector"
            raise FrcoreError(message, c.location)
        labels = re.split(r"(?<=\]), ?", self._option(c, "MixingPartners").strip("{}"))
        for partner in (f for f in self._fields.all for label in labels if f.label == label.lstrip("-")):
            if partner.mixes or (partner.indices, partner.source.self_conjugate) != (field.indices, c.self_conjugate):
                message = f"{partner.symbol} cannot be one of the MixingPartners of {c.name}"
                hint = "A partner is an ordinary field, with the Indices and SelfConjugate of the mixing field."
                raise FrcoreError(message, c.location, hint)
        halves = {"MixingPartners": labels}
        if field.flavour is None and c.propagator_label not in ("", c.name, field.members[0].propagator_label):
            halves["PropagatorLabel"] = [_label(c.propagator_label), _label(field.members[0].propagator_label)]
        step = 1 if labels[0].lstrip("-")[0] == field.mixes[0] else -1
        return {option: listed(pair[::step]) for option, pair in halves.items()}

    def _option(self, c: ParticleClass, option: str) -> str:
        """An option's value with our names. It is code, so only arithmetic on symbols and fields may pass."""

        def refuse(part: str) -> FrcoreError:
            hint = "It may hold numbers, symbols, fields such as S[1], lists, + - * / ^, Sqrt and GaugeXi."
            return FrcoreError(
                f"{option} of {c.name} cannot be written for FeynArts: it has {part!r}", c.location, hint
            )

        def token(match: re.Match[str]) -> str:
            name = match["name"]
            if match[1]:
                found = [f for f in self._fields.all if (f.source.spin, f.source.number) == (match[1], int(match[2]))]
                if len(found) != 1:
                    raise FrcoreError(f"{option} of {c.name} names {match[0]}, which is not one class here", c.location)
                return found[0].label
            if (match["call"] and name not in _HEADS) or (match["other"] and match["other"] not in "+-*/^(){},]"):
                raise refuse(match[0])
            if not name or match["call"] or name == "Pi":
                return match[0]
            if option == "InsertOnly":
                if name not in (*_PROPAGATOR_TYPES, "All"):
                    message = f"InsertOnly of {c.name} has {name}, but takes External, Internal and Loop"
                    raise FrcoreError(message, c.location)
                return listed(_PROPAGATOR_TYPES) if name == "All" else name
            return self._names.index(name) if name in self._model.indices else self._names.any_symbol(name)

        text = c.feynarts_options[option]
        if found := re.search(r"\(\*|\*\)|//|--|\+\+|\^\^|\*\*", text):
            raise refuse(found[0])
        return _TOKEN.sub(token, text)


def _mixed_spins(c: ParticleClass) -> str:
    """The spins of a class's `MixingPartners`, sorted. Every ordinary field is its own partner twice."""
    if "MixingPartners" not in c.feynarts_options:
        return ""
    found = re.fullmatch(rf"\{{-?{_FIELD}, ?-?{_FIELD}\}}", c.feynarts_options["MixingPartners"])
    if not found:
        raise FrcoreError(f"MixingPartners of {c.name} must be two fields, as in {{S[1], S[2]}}", c.location)
    return "" if found.groups() == (c.spin, str(c.number)) * 2 else "".join(sorted(found[1] + found[3]))


def _label(text: str) -> str:
    return text if _COMPOSED_LABEL.fullmatch(text) else string(text)
