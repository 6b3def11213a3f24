"""The whole contract between the core and a calculator interface.

An interface is a module, or an object, that the entry-point group `frcore` names. It marks its functions
with `frcore.hookimpl`, and each takes any of the arguments listed here. An export calls `check_model`,
then the four `write_` hooks in the order below. Nothing reaches the output folder unless all succeed.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import pluggy

if TYPE_CHECKING:
    from frcore.errors import Diagnostic
    from frcore.model.model import Model
    from frcore.model.vertices import Vertex
    from frcore.registry.interface import Interface
    from frcore.registry.output import Output

hookspec = pluggy.HookspecMarker("frcore")
hookimpl = pluggy.HookimplMarker("frcore")


@hookspec(firstresult=True)
def describe_interface() -> Interface | None:
    """Give the interface's name, its options and the script commands that it provides. Required."""


@hookspec(firstresult=True)
def check_model(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any]) -> Iterable[Diagnostic] | None:
    """Report what the calculator cannot take, before anything is written. An error stops the export."""


@hookspec
def write_particles(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    """Write the particles of `model.PartList`. The paper's WriteParticles."""


@hookspec
def write_ext_params(model: Model, options: Mapping[str, Any], output: Output) -> None:
    """Write `model.EParamList`, `MassList` and `WidthList`. The paper's WriteExtParams.

    It is also called alone, to give an existing export new values, and so gets no vertices.
    """


@hookspec
def write_int_params(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    """Write `model.IParamList`. The paper's WriteIntParams."""


@hookspec
def write_vertices(model: Model, vertices: tuple[Vertex, ...], options: Mapping[str, Any], output: Output) -> None:
    """Write the vertices. The paper's WriteVertices."""


@hookspec(firstresult=True)
def read_ext_params(model: Model, path: Path, options: Mapping[str, Any]) -> Mapping[str, float] | None:
    """Read values of external parameters, by name, from a file or an export's folder. The paper's ReadExtParams."""
