"""The hooks that frcore calls. Each names only the arguments that it needs."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from frcore import (
    Diagnostic,
    Formula,
    FrcoreError,
    Interface,
    Location,
    Model,
    Option,
    Output,
    Printer,
    Vertex,
    hookimpl,
    read_text,
)

HEADER = "# format 1"
VALUES_FILE = "external.txt"


class CalculatorSyntax(Printer):
    """The calculator writes `i` and `x^2`."""

    imaginary_unit = "i"

    def power(self, base: str, exponent: str) -> str:
        return f"{base}^{exponent}"


@hookimpl
def describe_interface() -> Interface:
    return Interface(
        name="template",
        summary="Text tables of particles, parameters and vertices",
        export_command="WriteTemplateOutput",
        write_ext_params_command="WriteTemplateExtParams",
        read_ext_params_command="ReadTemplateExtParams",
        folder_suffix="_Template",
        options=(
            Option(name="show_values", script_name="ShowValues", default=False, help="Add each formula's value."),
        ),
    )


@hookimpl
def check_model(model: Model) -> Iterator[Diagnostic]:
    """Refuse what the calculator cannot take. Leaving it out would give a wrong result without a word."""
    for particle in model.particles:
        if particle.spin == "T":
            yield Diagnostic(f"{particle.name} has spin 2, which the calculator lacks", particle.location)
    for name, parameter in model.parameters.items():
        if name == CalculatorSyntax.imaginary_unit:
            hint = "Give it another ParameterName."
            yield Diagnostic(f"the calculator reads {name} as the imaginary unit", parameter.location, hint)


@hookimpl
def write_particles(model: Model, output: Output) -> None:
    _render(output, "particles.txt", classes=model.PartList)


@hookimpl
def write_ext_params(model: Model, output: Output) -> None:
    """This hook is also called alone, so it relies on no other. `external` is EParamList with masses and widths."""
    _render(output, VALUES_FILE, parameters=model.external)


@hookimpl
def write_int_params(model: Model, options: Mapping[str, Any], output: Output) -> None:
    _render(output, "internal.txt", parameters=model.IParamList, **_formulas(model, options))


@hookimpl
def write_vertices(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    _render(output, "vertices.txt", vertices=vertices, **_formulas(model, options))


@hookimpl
def read_ext_params(path: Path) -> Mapping[str, float]:
    file = path / VALUES_FILE if path.is_dir() else path
    header, *lines = read_text(file).split("\n")
    if header.strip() != HEADER:
        raise FrcoreError(f"the first line must be `{HEADER}`", Location(str(file), 1, text=header))
    values = {}
    for number, line in enumerate(lines, 2):
        if entry := line.partition("#")[0].strip():
            name, _, value = entry.partition("=")
            try:
                values[name.strip()] = float(value)
            except ValueError:
                raise FrcoreError("expected `name = number`", Location(str(file), number, text=line)) from None
    return values


def _formulas(model: Model, options: Mapping[str, Any]) -> dict[str, object]:
    def remark(formula: Formula) -> str:
        return f"  # {formula.evaluate(model.values):.10g}" if options["show_values"] else ""

    return {"write": CalculatorSyntax(), "remark": remark}


def _render(output: Output, name: str, **context: object) -> None:
    output.render(name, f"{name}.jinja", package="fr_template", header=HEADER, **context)
