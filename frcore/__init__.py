"""Feynman rules from FeynRules model files. These names are the public API; each loads on first use."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from frcore.algebra.formula import (
        IMAGINARY_UNIT,
        ONE,
        PI,
        ZERO,
        Formula,
        add,
        call,
        multiply,
        number,
        power,
        symbol,
    )
    from frcore.algebra.lorentz import flip_chain, parity
    from frcore.algebra.printer import Printer
    from frcore.algebra.structures import Chain, Index, LorentzProduct, LorentzStructure, Tensor, Vector
    from frcore.checks.quadratic import Mass
    from frcore.checks.result import CheckResult, Offence
    from frcore.errors import Diagnostic, FrcoreError, Location, Report
    from frcore.formats.rules_json import format_rules, read_rules
    from frcore.formats.slha import Card, format_card, read_card
    from frcore.hookspecs import hookimpl
    from frcore.language.checking import Checks
    from frcore.language.session import Session
    from frcore.language.toolbox import ToolBox
    from frcore.model.model import Model
    from frcore.model.parameters import (
        ExternalParameter,
        InternalParameter,
        MassEntry,
        Orders,
        ParameterBlock,
        TensorParameter,
    )
    from frcore.model.particles import GaugeGroup, IndexType, Particle, ParticleClass
    from frcore.model.vertices import Coupling, Leg, Vertex, VertexTerm
    from frcore.registry import Registry
    from frcore.registry.interface import Interface, Option
    from frcore.registry.output import Output
    from frcore.text import read_text
    from frcore.wolfram.limits import Limits

_MODULES = {
    "algebra.formula": "IMAGINARY_UNIT ONE PI ZERO Formula add call multiply number power symbol",
    "algebra.lorentz": "flip_chain parity",
    "algebra.printer": "Printer",
    "algebra.structures": "Chain Index LorentzProduct LorentzStructure Tensor Vector",
    "checks.quadratic": "Mass",
    "checks.result": "CheckResult Offence",
    "errors": "Diagnostic FrcoreError Location Report",
    "formats.rules_json": "format_rules read_rules",
    "formats.slha": "Card format_card read_card",
    "hookspecs": "hookimpl",
    "language.checking": "Checks",
    "language.session": "Session",
    "language.toolbox": "ToolBox",
    "model.model": "Model",
    "model.parameters": "ExternalParameter InternalParameter MassEntry Orders ParameterBlock TensorParameter",
    "model.particles": "GaugeGroup IndexType Particle ParticleClass",
    "model.vertices": "Coupling Leg Vertex VertexTerm",
    "registry": "Registry",
    "registry.interface": "Interface Option",
    "registry.output": "Output",
    "wolfram.limits": "Limits",
    "text": "read_text",
}

__all__ = [
    "IMAGINARY_UNIT",
    "ONE",
    "PI",
    "ZERO",
    "Card",
    "Chain",
    "CheckResult",
    "Checks",
    "Coupling",
    "Diagnostic",
    "ExternalParameter",
    "Formula",
    "FrcoreError",
    "GaugeGroup",
    "Index",
    "IndexType",
    "Interface",
    "InternalParameter",
    "Leg",
    "Limits",
    "Location",
    "LorentzProduct",
    "LorentzStructure",
    "Mass",
    "MassEntry",
    "Model",
    "Offence",
    "Option",
    "Orders",
    "Output",
    "ParameterBlock",
    "Particle",
    "ParticleClass",
    "Printer",
    "Registry",
    "Report",
    "Session",
    "Tensor",
    "TensorParameter",
    "ToolBox",
    "Vector",
    "Vertex",
    "VertexTerm",
    "add",
    "call",
    "flip_chain",
    "format_card",
    "format_rules",
    "hookimpl",
    "multiply",
    "number",
    "parity",
    "power",
    "read_card",
    "read_rules",
    "read_text",
    "symbol",
]

# Hidden from type checkers, which would otherwise accept any misspelt name.
if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names.split():
                value = globals()[name] = getattr(import_module(f"frcore.{module}"), name)
                return value
        raise AttributeError(f"module 'frcore' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted(__all__)
