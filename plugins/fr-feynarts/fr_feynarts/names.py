"""The symbols that stand for a model's parameters, indices and charges in Mathematica."""

from __future__ import annotations

import re
from functools import cache
from importlib.resources import files

from frcore import Model, ParticleClass

FORMCALC_SQUARES = {
    name: name + "2"
    for name in "MZ MW MH ME MM ML MU MC MT MD MS MB MGl Mh0 MHH MA0 MHp".split()  # noqa: SIM905
} | {name + "tree": name + "tree2" for name in ("Mh0", "MHH", "MA0", "MHp")}
"""FormCalc takes these masses as real, and writes their squares as symbols of their own."""

FORMCALC_COUPLINGS = {"EL": "Alfa", "GS": "Alfas"}

# Our own placeholders, FeynArts' patterns, and FormCalc's vectors, invariants and summed indices.
_NUMBERED = re.compile(
    r"(gc|sign|class|mom|li|lj|di|lsum|csum|fsum|KI|SI|Ind|Col|Glu|Gen|Lor|SUN)\d+|e\d+x\d+|(k|e|ec|z|zc|eta)[1-9]"
    r"|[STU][1-9][1-9]"
)
_OURS = frozenset({"mom", "UnitaryTerm", "PauliSigma", "K6", "K6bar", "T6", *FORMCALC_SQUARES.values()})
_REAL_SCALARS = frozenset({*FORMCALC_SQUARES, *FORMCALC_COUPLINGS, "MG0", "MGp"})


@cache
def _reserved() -> frozenset[str]:
    lines = files("fr_feynarts").joinpath("reserved.txt").read_text("ascii").splitlines()
    return _OURS.union(*(line.split() for line in lines if not line.startswith("#")))


def _is_free(name: str) -> bool:
    return bool(re.fullmatch("[A-Za-z][A-Za-z0-9]*", name)) and not (name in _reserved() or _NUMBERED.fullmatch(name))


class Names:
    """A name is kept if it can be, and else gets the prefix FR.

    They depend on the model alone, so that a `.pars` file written later fits the `.mod` file.
    """

    def __init__(self, model: Model) -> None:
        self._model = model
        self.renamed: dict[str, str] = {}
        self._symbols: dict[tuple[str, str], str] = {("parameter", n): s for s, n in _gauge_couplings(model).items()}
        self._taken = set(self._symbols.values())
        kinds = {k: None for c in model.PartList for k in c.indices if k not in ("Colour", "Colourb", "Gluon")}
        wanted = [
            *(("parameter", name) for name in model.parameters if ("parameter", name) not in self._symbols),
            *(("tensor", name) for name in model.tensors),
            *(("index", kind) for kind in kinds),
            *dict.fromkeys(("charge", name) for p in model.particles for name in p.quantum_numbers),
        ]
        # FormCalc tells index types apart by their first three letters.
        self._index_prefixes = {"Col", "Glu", "Lor", "Dir"}
        for role, name in wanted:
            if self._fits(role, name, name):
                self._give(role, name, name)
        for role, name in wanted:
            self._symbol(role, name)

    @property
    def symbols(self) -> list[str]:
        return sorted(self._taken)

    def parameter(self, name: str) -> str:
        return "0" if name == "ZERO" else self._symbols["parameter", name]

    def tensor(self, name: str) -> str:
        return self._symbol("tensor", name)

    def index(self, kind: str) -> str:
        # FormCalc knows one fundamental colour index, and the core's tensors already treat an antitriplet as one.
        return {"Colour": "Colour", "Colourb": "Colour", "Gluon": "Gluon"}.get(kind) or self._symbol("index", kind)

    def charge(self, name: str) -> str:
        return self._symbol("charge", name)

    def class_mass(self, particle_class: ParticleClass) -> str:
        """A new symbol for the masses of a class that has none."""
        return self._symbol("mass", "M" + particle_class.name)

    def any_symbol(self, name: str) -> str:
        """A symbol in an option of a class: a parameter, or a mere label such as the Z of `GaugeXi[Z]`."""
        if name in self._model.ParamRules:
            return self.parameter(self._model.ParamRules[name])
        return name if re.fullmatch("[A-Za-z]", name) else self._symbol("label", name)

    def _fits(self, role: str, name: str, symbol: str) -> bool:
        if symbol in _REAL_SCALARS and (
            role != "parameter" or getattr(self._model.parameters[name], "is_complex", False)
        ):
            return False
        return (
            _is_free(symbol)
            and symbol not in self._taken
            and not (role == "index" and symbol[:3] in self._index_prefixes)
        )

    def _give(self, role: str, name: str, symbol: str) -> None:
        self._symbols[role, name] = symbol
        self._taken.add(symbol)
        if role == "index":
            self._index_prefixes.add(symbol[:3])
        if symbol != name and role != "mass":
            self.renamed[symbol] = name

    def _symbol(self, role: str, name: str) -> str:
        if (role, name) not in self._symbols:
            stem = re.sub("[^A-Za-z0-9]", "", name)
            symbol, attempt = name, 0
            while not self._fits(role, name, symbol):
                attempt += 1
                symbol = f"FR{stem}" if attempt == 1 else f"F{attempt}R{stem}"
            self._give(role, name, symbol)
        return self._symbols[role, name]


def _gauge_couplings(model: Model) -> dict[str, str]:
    """The parameters that FormCalc calls EL and GS."""
    strong = next((g.coupling for g in model.gauge_groups if g.adjoint_index == "Gluon"), "gs")
    found = {"EL": model.ParamRules.get("ee"), "GS": model.ParamRules.get(strong)}
    if found["EL"] == found["GS"]:
        del found["EL"]
    return {s: name for s, name in found.items() if name and not getattr(model.parameters[name], "is_complex", False)}
