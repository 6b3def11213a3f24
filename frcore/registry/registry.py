"""The installed interfaces, and the three things that each can do."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from functools import cached_property
from pathlib import Path
from types import MappingProxyType
from typing import TYPE_CHECKING

from frcore.errors import Diagnostic, FrcoreError, Report, did_you_mean
from frcore.registry.output import Output
from frcore.registry.plugin import Plugin

if TYPE_CHECKING:
    from importlib_metadata import EntryPoint

    from frcore.model.model import Model
    from frcore.model.vertices import Vertex
    from frcore.registry.interface import Interface

_FEYNRULES_COMMANDS = {
    "madgraph": ("WriteUFO", "WriteUFOExtParams", "ReadUFOExtParams"),
    "calchep": ("WriteCHOutput", "WriteCHExtVars", "ReadCHExtVars"),
    "feynarts": ("WriteFeynArtsOutput", "WriteFeynArtsExtParams", "ReadFeynArtsExtParams"),
    "sherpa": ("WriteSHOutput", "WriteSHExtParams", "ReadSHExtParams"),
}
KNOWN_COMMANDS: Mapping[str, str] = MappingProxyType(
    {command: target for target, commands in _FEYNRULES_COMMANDS.items() for command in commands}
)
"""From a script command to its target, so that a script loads only the plugin that it uses."""

_Options = Mapping[str, object] | None


class Registry:
    """Finds interfaces in the entry-point group `frcore`, and imports each when it is first needed."""

    def __init__(self, report: Report | None = None) -> None:
        self._report = report or Report()
        self._plugins: dict[str, Plugin] = {}

    def register(self, plugin: object) -> Interface:
        """Add a module or object with hooks. It takes the place of an installed interface of the same name."""
        loaded = Plugin(plugin, getattr(plugin, "__name__", type(plugin).__name__))
        self._plugins[loaded.interface.name] = loaded
        return loaded.interface

    def interfaces(self) -> Mapping[str, Interface]:
        """Every interface that loads, by name. Each of the others gets a warning."""
        for target in self._entry_points:
            try:
                self._plugin(target)
            except FrcoreError as error:
                for problem in error.diagnostics:
                    self._report.add(problem._replace(severity="warning"))
        return {target: self._plugins[target].interface for target in sorted(self._plugins)}

    def interface(self, target: str) -> Interface:
        """One interface, without importing the others."""
        return self._plugin(target).interface

    def find_command(self, name: str) -> Interface | None:
        """The interface that provides a script command, such as `WriteUFO`."""
        if name in KNOWN_COMMANDS:
            return self.interface(KNOWN_COMMANDS[name])
        return next(
            (found for target, found in self.interfaces().items() if name in self._plugin(target).commands), None
        )

    def command_names(self) -> Iterable[str]:
        """The script commands of all interfaces."""
        return [command for target in self.interfaces() for command in self._plugin(target).commands]

    def export(
        self, target: str, model: Model, vertices: Iterable[Vertex], folder: Path | str, options: _Options = None
    ) -> tuple[Path, ...]:
        """Check the model, write it for the calculator, and give the paths of the files."""
        plugin = self._plugin(target)
        arguments = {"model": model, "vertices": tuple(vertices), "options": plugin.options(options)}
        with plugin.running("check_model"):  # the hook may be a generator, which runs only in this loop
            for problem in plugin.call("check_model", **arguments) or ():
                if not isinstance(problem, Diagnostic):
                    raise TypeError(f"{problem!r} is no frcore.Diagnostic")
                self._report.add(problem)
        self._report.raise_errors()
        output = Output(Path(folder), self._report)
        for hook in ("write_particles", "write_ext_params", "write_int_params", "write_vertices"):
            plugin.call(hook, output=output, **arguments)
        return output.commit()

    def write_ext_params(
        self, target: str, model: Model, folder: Path | str, options: _Options = None
    ) -> tuple[Path, ...]:
        """Write only the values of the external parameters."""
        plugin = self._plugin(target)
        plugin.require("write_ext_params")
        output = Output(Path(folder), self._report)
        plugin.call("write_ext_params", model=model, options=plugin.options(options), output=output)
        return output.commit()

    def read_ext_params(self, target: str, model: Model, path: Path | str, options: _Options = None) -> Model:
        """The model with the values from a calculator's file, or from an export's folder."""
        plugin = self._plugin(target)
        plugin.require("read_ext_params")
        values = plugin.call("read_ext_params", model=model, path=Path(path), options=plugin.options(options))
        if not values and model.external:
            raise FrcoreError(f"{path} has no value for any parameter of {model.name}")
        with plugin.running("read_ext_params"):
            updated = model.with_values(values or {})
        if kept := [p.name for p in model.external if p.name not in values and p.symbol not in values]:
            names = ", ".join(kept[:8]) + (f" and {len(kept) - 8} more" if len(kept) > 8 else "")
            self._report.warn(f"{path} gives no number for {names}", hint="The model's own values stay.")
        self._report.raise_errors()
        return updated

    @cached_property
    def _entry_points(self) -> Mapping[str, list[EntryPoint]]:
        from importlib_metadata import entry_points

        found: dict[str, list[EntryPoint]] = {}
        for entry in sorted(entry_points(group="frcore"), key=lambda e: (e.name, e.value)):
            found.setdefault(entry.name, []).append(entry)
        return found

    def _plugin(self, target: str) -> Plugin:
        if target not in self._plugins:
            if target not in self._entry_points:
                raise self._missing(target)
            self._plugins[target] = _load(target, self._entry_points[target])
        return self._plugins[target]

    def _missing(self, target: str) -> FrcoreError:
        if target in _FEYNRULES_COMMANDS:
            return FrcoreError(f"the target {target} is not installed", hint=f"Install the package fr-{target}.")
        installed = sorted({*self._entry_points, *self._plugins})
        hint = "Did you mean madgraph?" if target.lower() == "ufo" else ""
        hint = hint or did_you_mean(target, {*installed, *_FEYNRULES_COMMANDS})
        return FrcoreError(f"there is no target {target}", hint=hint or f"Installed: {', '.join(installed) or 'none'}.")


def _load(target: str, entries: list[EntryPoint]) -> Plugin:
    if len(entries) > 1:
        rivals = " and ".join(entry.value for entry in entries)
        raise FrcoreError(f"the plugins {rivals} both provide the target {target}", hint="Uninstall one of them.")
    try:
        implementation = entries[0].load()
    except (Exception, SystemExit) as error:
        cause = f"{type(error).__name__}: {error}"
        raise FrcoreError(f"the plugin {target} ({entries[0].value}) cannot be imported: {cause}") from error
    plugin = Plugin(implementation, target)
    if plugin.interface.name != target:
        raise FrcoreError(f"the plugin {target} calls itself {plugin.interface.name}, unlike its entry point")
    return plugin
