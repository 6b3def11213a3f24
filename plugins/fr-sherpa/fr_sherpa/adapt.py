"""A model with everything that Sherpa assumes of one."""

from __future__ import annotations

import re
from fractions import Fraction

from attrs import evolve

from frcore import ExternalParameter, InternalParameter, Model, Particle, ParticleClass, number

_LEPTON, _NEUTRINO = ("F", 1, Fraction(-1)), ("F", 1, Fraction(0))
_UP, _DOWN = ("F", 3, Fraction(2, 3)), ("F", 3, Fraction(-1, 3))
_GLUON, _NEUTRAL = ("V", 8, Fraction(0)), ("V", 1, Fraction(0))
# Whatever the model, Sherpa builds its jets and lepton groups from these, and reads the masses of Z and W.
_REQUIRED = {
    _DOWN: {1: "d", 3: "s", 5: "b"},
    _UP: {2: "u", 4: "c", 6: "t"},
    _LEPTON: {11: "e", 13: "mu", 15: "tau"},
    _NEUTRINO: {12: "ve", 14: "vmu", 16: "vtau"},
    _GLUON: {21: "g"},
    _NEUTRAL: {22: "a", 23: "Z"},
    ("V", 1, Fraction(1)): {24: "W"},
}
_MASSES = {
    pdg: InternalParameter(name=f"{name} for Sherpa", symbol="", formula=number(value))
    for pdg, name, value in ((23, "MZ", 91.1876), (24, "MW", 80.379))
}
_SMINPUTS = {1: ("aEWM1", 137.03599976), 3: ("aS", 0.118)}  # the values are Sherpa's own defaults


def class_name(model: Model) -> str:
    """The UFO's folder, and so a C++ class. The prefix keeps clear of Sherpa's own, such as `Standard_Model`."""
    return "_".join(["FR", *re.findall(r"[A-Za-z0-9]+", model.name)])[:100]


def missing_particles(model: Model) -> list[Particle]:
    """Stand-ins, with no interactions, for the particles that Sherpa needs and the model lacks."""
    codes = {abs(p.pdg) for p in model.particles}
    names = {name for p in model.particles for name in (p.name, p.antiname)}
    missing = []
    for (spin, colour, charge), family in _REQUIRED.items():
        for pdg in sorted(family.keys() - codes):
            name, self_conjugate = family[pdg], spin == "V" and not charge
            while {name, name + "~"} & names:
                name += "_"
            missing.append(
                Particle(
                    symbol=name,
                    name=name,
                    antiname=name if self_conjugate else name + "~",
                    spin=spin,
                    self_conjugate=self_conjugate,
                    pdg=pdg,
                    mass=_MASSES[pdg].name if pdg in _MASSES else "ZERO",
                    colour=colour,
                    quantum_numbers={"Q": charge},
                )
            )
    return missing


def completed(model: Model) -> Model:
    """The model for the UFO."""
    missing = missing_particles(model)
    # Sherpa pastes TeX names into C++ strings as they are.
    classes = [
        evolve(c, members=tuple(evolve(p, tex_name="", tex_antiname="") for p in c.members)) for c in model.classes
    ]
    classes += [
        ParticleClass(name=p.name, spin=p.spin, number=0, self_conjugate=p.self_conjugate, members=(p,))
        for p in missing
    ]
    hierarchy = {"QCD": 1, "QED": 2, **model.order_hierarchy}
    internal = (*model.internal, *(_MASSES[p.pdg] for p in missing if p.pdg in _MASSES))
    return evolve(with_short_codes(model), classes=tuple(classes), internal=internal, order_hierarchy=hierarchy)


def with_short_codes(model: Model) -> Model:
    """Sherpa reads two indices at most, so the entry 1 2 3 4 becomes 1 20304."""
    external = []
    for parameter in model.external:
        if len(parameter.code) > 2:
            parameter = evolve(
                parameter, code=(parameter.code[0], int("".join(f"{abs(n):02d}" for n in parameter.code[1:])))
            )
        external.append(parameter)
    return evolve(model, external=tuple(external))


def for_card(model: Model) -> Model:
    """The model with short codes, and with the two entries of SMINPUTS that Sherpa reads for itself."""
    taken = {p.code for p in model.external if p.block.upper() == "SMINPUTS"}
    added = tuple(
        ExternalParameter(
            name=f"{name}, for Sherpa's running couplings only",
            symbol="",
            value=model.values.get(name, default).real,
            block="SMINPUTS",
            code=(code,),
        )
        for code, (name, default) in _SMINPUTS.items()
        if (code,) not in taken
    )
    return evolve(model, external=with_short_codes(model).external + added)
