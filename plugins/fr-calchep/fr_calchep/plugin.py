"""The hooks that frcore calls."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from fr_calchep.check import check_names, check_particles
from fr_calchep.particles import automatic_widths
from fr_calchep.settings import OPTIONS, Settings
from fr_calchep.variables import exported_automatic_widths, read_variables, write_variables
from fr_calchep.writer import Writer
from frcore import Diagnostic, Interface, Model, Output, Vertex, hookimpl


@hookimpl
def describe_interface() -> Interface:
    return Interface(
        name="calchep",
        summary="Model tables for CalcHEP, CompHEP and micrOMEGAs",
        export_command="WriteCHOutput",
        write_ext_params_command="WriteCHExtVars",
        read_ext_params_command="ReadCHExtVars",
        folder_suffix="-CH",
        options=OPTIONS,
    )


@hookimpl
def check_model(model: Model, options: Mapping[str, Any]) -> Iterator[Diagnostic]:
    settings = Settings.of(options)
    yield from check_particles(model, settings)
    yield from check_names(model, settings)
    if options["lha_support"]:
        yield Diagnostic(
            "LHASupport has no effect: the tables read no Les Houches file",
            hint="Read the file into the model, and write its values with WriteCHExtVars.",
            severity="warning",
        )


@hookimpl
def write_particles(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    writer = output.scratch["writer"] = Writer(model, vertices, Settings.of(options), output)
    writer.write_particles()


@hookimpl
def write_ext_params(model: Model, options: Mapping[str, Any], output: Output) -> None:
    settings = Settings.of(options)
    particles = output.folder / settings.file("prtcls")
    if "writer" in output.scratch:
        automatic = output.scratch["writer"].automatic_widths
    elif particles.exists():
        automatic = exported_automatic_widths(model, settings, particles)
    else:
        automatic = automatic_widths(model, settings)
    write_variables(model, settings, automatic, output)


@hookimpl
def write_int_params(output: Output) -> None:
    output.scratch["writer"].write_constraints()


@hookimpl
def write_vertices(output: Output) -> None:
    output.scratch["writer"].write_vertices()


@hookimpl
def read_ext_params(model: Model, path: Path, options: Mapping[str, Any]) -> Mapping[str, float]:
    settings = Settings.of(options)
    return read_variables(model, settings, path / settings.file("vars") if path.is_dir() else path)
