"""The options of an export, and the limits that follow from them."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from frcore import FrcoreError, Option

_NO_EFFECT = "Accepted for the sake of existing scripts; it has no effect."

OPTIONS = (
    Option(name="model_number", script_name="ModelNumber", default=1, help="The N of varsN.mdl and the other tables."),
    Option(name="comphep", script_name="CompHEP", default=False, help="Write CompHEP's dialect of the tables."),
    Option(name="auto_widths", script_name="CHAutoWidths", default=True, help="Let CalcHEP compute the widths."),
    Option(
        name="exclude_4_scalars",
        script_name="Exclude4Scalars",
        default=False,
        help="Leave out the vertices of four scalars.",
    ),
    Option(
        name="check_gauge",
        script_name="CheckGauge",
        default=True,
        help="Write the unitary gauge if the Goldstone or ghost vertices do not fit the others.",
    ),
    Option(
        name="odd_particles",
        script_name="OddParticles",
        default="",
        help="Particles or classes, separated by commas, whose names get the ~ of micrOMEGAs' dark sector.",
    ),
    Option(
        name="max_expression_length",
        script_name="MaxExpressionLength",
        default=200,
        help="A longer formula is split into abbreviations.",
    ),
    Option(
        name="particle_name_length",
        script_name="CHParticleNameLength",
        default=9,
        help="A longer particle name is shortened.",
    ),
    Option(
        name="parameter_name_length",
        script_name="ParameterNameLength",
        default=11,
        help="A longer parameter name is shortened.",
    ),
    Option(name="lha_support", script_name="LHASupport", default=False, help="Gives only a warning."),
    Option(name="simplify", script_name="CHSimplify", default=True, help=_NO_EFFECT),
    Option(name="print_warnings", script_name="PrintWarnings", default=True, help=_NO_EFFECT),
    Option(name="dialog_box", script_name="DialogBox", default="Off", help=_NO_EFFECT),
)


class Settings(NamedTuple):
    model_number: int
    comphep: bool
    auto_widths: bool
    exclude_4_scalars: bool
    check_gauge: bool
    odd_particles: tuple[str, ...]
    expression_length: int
    particle_name_length: int
    parameter_name_length: int

    @classmethod
    def of(cls, options: Mapping[str, Any]) -> Settings:
        least = {"model_number": 1, "max_expression_length": 60, "particle_name_length": 3, "parameter_name_length": 6}
        for option in OPTIONS:
            if option.name in least and options[option.name] < least[option.name]:
                given = options[option.name]
                raise FrcoreError(f"{option.script_name} must be at least {least[option.name]}, not {given}")
        comphep = options["comphep"]
        return cls(
            model_number=options["model_number"],
            comphep=comphep,
            auto_widths=options["auto_widths"] and not comphep,
            exclude_4_scalars=options["exclude_4_scalars"],
            check_gauge=options["check_gauge"],
            odd_particles=tuple(options["odd_particles"].replace(",", " ").split()),
            expression_length=min(options["max_expression_length"], 1900),
            particle_name_length=min(options["particle_name_length"], 3 if comphep else 9),
            parameter_name_length=min(options["parameter_name_length"], 6 if comphep else 11),
        )

    @property
    def program(self) -> str:
        return "CompHEP" if self.comphep else "CalcHEP"

    def file(self, table: str) -> str:
        return f"{table}{self.model_number}.mdl"
