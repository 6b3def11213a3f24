"""A whole model, and the paper's five lists."""

from __future__ import annotations

import math
from collections.abc import Mapping
from functools import cached_property
from types import MappingProxyType

from attrs import evolve, field, frozen

from frcore.errors import FrcoreError, did_you_mean
from frcore.model.parameters import ExternalParameter, InternalParameter, MassEntry, ParameterBlock, TensorParameter
from frcore.model.particles import GaugeGroup, IndexType, Particle, ParticleClass


@frozen(kw_only=True, slots=False, eq=False, repr=False)
class Model:
    """Everything that a model declares, after its restrictions. It holds no Lagrangian.

    `external` includes masses and widths, in the blocks MASS and DECAY. `internal` is sorted so that
    each formula uses only earlier parameters. `information` is `M$Information`.
    """

    name: str
    information: Mapping[str, tuple[str, ...]] = field(factory=dict)
    indices: Mapping[str, IndexType] = field(factory=dict)
    gauge_groups: tuple[GaugeGroup, ...] = ()
    classes: tuple[ParticleClass, ...] = ()
    external: tuple[ExternalParameter, ...] = ()
    internal: tuple[InternalParameter, ...] = ()
    tensors: Mapping[str, TensorParameter] = field(factory=dict)
    order_hierarchy: Mapping[str, int] = field(factory=dict)
    order_limits: Mapping[str, int] = field(factory=dict)

    def __repr__(self) -> str:
        return f"<Model {self.name!r}: {len(self.particles)} particles, {len(self.parameters)} parameters>"

    def _repr_latex_(self) -> str:
        from frcore.formats.tex import display

        return display.model(self)

    @cached_property
    def PartList(self) -> tuple[ParticleClass, ...]:
        """The physical particle classes, each with its members."""
        return tuple(c for c in self.classes if not c.unphysical)

    @cached_property
    def MassList(self) -> tuple[MassEntry, ...]:
        """Each mass parameter once, external or internal."""
        return self._entries("mass", "MASS")

    @cached_property
    def WidthList(self) -> tuple[MassEntry, ...]:
        """Each width parameter once, external or internal."""
        return self._entries("width", "DECAY")

    @cached_property
    def EParamList(self) -> tuple[ParameterBlock, ...]:
        """The external parameters by block, without the blocks MASS and DECAY."""
        blocks: dict[str, list[ExternalParameter]] = {}
        for parameter in self.external:
            if parameter.block.upper() not in ("MASS", "DECAY"):
                blocks.setdefault(parameter.block.upper(), []).append(parameter)
        return tuple(ParameterBlock(name=found[0].block, parameters=tuple(found)) for found in blocks.values())

    @property
    def IParamList(self) -> tuple[InternalParameter, ...]:
        """The internal parameters, in an order in which they can be evaluated."""
        return self.internal

    @cached_property
    def ParamRules(self) -> Mapping[str, str]:
        """From each parameter's symbol in the model file to its name for calculators."""
        return MappingProxyType({p.symbol: p.name for p in self.parameters.values()})

    def PartName(self, symbol: str) -> str:
        """The name for calculators of a particle symbol, such as `e` or `ebar`."""
        names = {p.symbol + "bar": p.antiname for p in self.particles} | {p.symbol: p.name for p in self.particles}
        if symbol not in names:
            raise FrcoreError(f"{symbol} is no particle of {self.name}", hint=did_you_mean(symbol, names))
        return names[symbol]

    @cached_property
    def particles(self) -> tuple[Particle, ...]:
        return tuple(member for c in self.PartList for member in c.members)

    @cached_property
    def parameters(self) -> Mapping[str, ExternalParameter | InternalParameter]:
        """All scalar parameters, by name."""
        both: list[ExternalParameter | InternalParameter] = [*self.external, *self.internal]
        return MappingProxyType({p.name: p for p in both})

    @cached_property
    def values(self) -> Mapping[str, complex]:
        """The numerical value of every parameter, by name. Real ones are floats."""
        values: dict[str, complex] = {"ZERO": 0.0} | {p.name: p.value for p in self.external}
        for parameter in self.internal:
            try:
                value = parameter.formula.evaluate(values)
            except (ArithmeticError, ValueError) as error:
                cause = "divides by zero" if isinstance(error, ZeroDivisionError) else "has no finite value"
                inputs = ", ".join(f"{name} = {values[name]:g}" for name in parameter.formula.names[:6])
                raise FrcoreError(
                    f"{parameter.symbol} {cause}", parameter.location, inputs and f"Here {inputs}."
                ) from None
            rounding = not parameter.is_complex and abs(value.imag) <= 1e-10 * abs(value)
            values[parameter.name] = value.real if rounding else value
        return MappingProxyType(values)

    def with_values(self, values: Mapping[str, float]) -> Model:
        """A copy with new values for some external parameters, given by name or by symbol."""
        named: dict[str, float] = {}
        for key, value in values.items():
            parameter = self.parameters.get(key if key in self.parameters else self.ParamRules.get(key, key))
            if parameter is None:
                raise FrcoreError(f"{key} is no parameter of {self.name}", hint=did_you_mean(key, self.parameters))
            if isinstance(parameter, InternalParameter):
                raise FrcoreError(f"{key} is internal: it follows from {parameter.formula}", parameter.location)
            if isinstance(value, complex) or not math.isfinite(value):
                raise FrcoreError(f"the external parameter {key} must be a real number, not {value}")
            named[parameter.name] = float(value)
        return evolve(
            self, external=tuple(evolve(p, value=named[p.name]) if p.name in named else p for p in self.external)
        )

    def _entries(self, attribute: str, block: str) -> tuple[MassEntry, ...]:
        entries: dict[str, MassEntry] = {}
        # Ghosts and Goldstones come last, because they borrow the parameter of their vector boson.
        for particle in sorted(self.particles, key=lambda p: p.spin == "U" or p.goldstone_of is not None):
            name = getattr(particle, attribute)
            if name != "ZERO" and name not in entries:
                parameter = self.parameters[name]
                external = parameter if isinstance(parameter, ExternalParameter) else None
                pdg = external.code[0] if external and external.block.upper() == block else particle.pdg
                entries[name] = MassEntry(pdg=pdg, name=name, value=self.values[name].real, external=bool(external))
        return tuple(entries.values())
