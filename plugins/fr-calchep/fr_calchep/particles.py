"""The table of particles, and the names by which the vertices know them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence

from fr_calchep.colour import Unsupported
from fr_calchep.currents import Field
from fr_calchep.gauge import Gauge, vector_of
from fr_calchep.names import particle_names
from fr_calchep.settings import Settings
from frcore import Leg, Model, Particle, Vertex

_SPINS = {"S": 0, "F": 1, "V": 2, "T": 4}


def physical(model: Model) -> list[Particle]:
    return [p for p in model.particles if p.spin != "U" and p.goldstone_of is None]


def is_massless(model: Model, particle: Particle) -> bool:
    """The polarisations of a vector with a mass parameter would divide by it, so its value decides."""
    return particle.mass == "ZERO" or (particle.spin in "VT" and not model.values[particle.mass])


def obstacle(model: Model, particle: Particle, settings: Settings) -> str | None:
    """Why the program cannot have the particle."""
    if particle.spin not in _SPINS or (particle.spin == "T" and settings.comphep):
        return f"{settings.program} has no particles of its spin"
    if particle.spin == "T" and is_massless(model, particle):
        return f"{settings.program} has no massless particles of spin 2"
    if abs(particle.colour) == 6 and settings.comphep:
        return "CompHEP has no colour sextets"
    return None


class Particles:
    def __init__(self, model: Model, vertices: Sequence[Vertex], settings: Settings) -> None:
        self.names, self.space = particle_names(model, settings)
        self.gauge = Gauge(model, vertices, check=settings.check_gauge)
        self.listed = [p for p in physical(model) if not obstacle(model, p, settings)]
        self._model, self._settings = model, settings
        self._fields: dict[Leg, Field | None] = {}

    def name(self, particle: Particle, anti: bool = False) -> str:
        return self.names[particle.symbol, anti and not particle.self_conjugate]

    def is_gauge(self, vector: Particle) -> bool:
        return vector.spin == "V" and (vector.symbol in self.gauge.vectors or is_massless(self._model, vector))

    def field(self, leg: Leg) -> Field | None:
        """Nothing for a ghost or Goldstone that the gauge does without.

        As in CalcHEP's test for conjugate vertices, the `antiname` of a ghost is the ghost of the conjugate vector.
        """
        if leg not in self._fields:
            self._fields[leg] = self._field(leg)
        return self._fields[leg]

    def _field(self, leg: Leg) -> Field | None:
        particle, anti, suffix = leg.particle, leg.anti, ""
        assert particle
        if particle.spin == "U" or particle.goldstone_of:
            owner = vector_of(self._model, particle)
            if owner is None:
                raise Unsupported(f"{particle.symbol} belongs to no vector boson")
            suffix = ".f" if particle.spin != "U" else ".C" if anti else ".c"
            particle, anti = owner[0], anti != owner[1]
            if not self.is_gauge(particle) or (suffix == ".f" and is_massless(self._model, particle)):
                return None
        elif cause := obstacle(self._model, particle, self._settings):
            raise Unsupported(cause)
        return Field(self.name(particle, anti) + suffix, self.name(particle, not anti) + suffix, leg.colour)

    def charges(self, vertices: Iterable[Sequence[str]]) -> tuple[dict[str, int], list[Sequence[str]]]:
        """Three times the charge of each name, and the vertices that do not conserve it.

        A charge that the model does not declare follows from the vertices.
        """
        opposite = {self.name(p, anti): self.name(p, not anti) for p in self.listed for anti in (False, True)}
        charges: dict[str, int] = {}

        def assign(name: str, charge: int) -> None:
            charges[name], charges[opposite[name]] = charge, -charge

        for p in self.listed:
            if p.self_conjugate or "Q" in p.quantum_numbers:
                assign(self.name(p), 0 if p.self_conjugate else round(3 * p.charge))
        found = [[name.partition(".")[0] for name in vertex] for vertex in vertices]
        while len(charges) < len(opposite):
            before = len(charges)
            for names in found:
                unknown = Counter(name for name in names if name not in charges)
                unknown -= Counter({opposite[name]: n for name, n in unknown.items()})
                if len(unknown) == 1:
                    ((name, n),) = unknown.items()
                    assign(name, -sum(charges.get(other, 0) for other in names) // n)
            if len(charges) == before:
                assign(next(name for name in opposite if name not in charges), 0)
        return charges, [names for names in found if sum(charges[name] for name in names)]

    def rows(
        self, parameters: Mapping[str, str], widths: Mapping[str, str], charges: Mapping[str, int]
    ) -> Iterator[list[str]]:
        for p in self.listed:
            anti = p.colour < 0  # the first name must be the triplet
            name, antiname = self.name(p, anti), self.name(p, not anti)
            massless = is_massless(self._model, p)
            charge = "" if p.self_conjugate or self._settings.comphep else str(charges[name])
            tex = [p.tex_name or p.name, p.tex_antiname or p.antiname][:: -1 if anti else 1]
            yield [
                *((p.full_name or p.symbol)[:24], name, antiname, str(-p.pdg if anti else p.pdg), str(_SPINS[p.spin])),
                *(("0", "0") if massless else (parameters[p.mass], widths[p.symbol])),
                *(str(abs(p.colour)), "G" * self.is_gauge(p) + charge, *(text[:60] for text in tex)),
            ]


def automatic_widths(model: Model, settings: Settings, in_couplings: Collection[str] = ()) -> set[str]:
    """The width parameters that CalcHEP computes itself: the external ones on which nothing else depends."""
    if not settings.auto_widths:
        return set()
    used = {*in_couplings, *(p.mass for p in model.particles), *(n for p in model.internal for n in p.formula.names)}
    widths = {p.width for p in physical(model) if not is_massless(model, p)}
    return {p.name for p in model.external if p.name in widths and p.name not in used}
