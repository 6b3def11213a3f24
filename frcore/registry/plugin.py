"""One interface: its hooks checked against the contract, and its failures reported under its name."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from types import MappingProxyType
from typing import Any

import pluggy

from frcore import hookspecs
from frcore.errors import FrcoreError, did_you_mean
from frcore.registry.interface import Interface, Option

_HOOKS = tuple(name for name, value in vars(hookspecs).items() if hasattr(value, "frcore_spec"))


class Plugin:
    """The hooks of `implementation`. `label` names it in messages."""

    def __init__(self, implementation: object, label: str) -> None:
        self.label = label
        # Each plugin has a manager of its own, since an export calls just one interface.
        self._manager = pluggy.PluginManager("frcore")
        self._manager.add_hookspecs(hookspecs)
        self._check_hook_names(implementation)
        try:
            self._manager.register(implementation, label)
        except pluggy.PluginValidationError as error:
            raise FrcoreError(f"the plugin {label} breaks the contract: {' '.join(str(error).split())}") from None
        with self.running("describe_interface"):
            interface = self._manager.hook.describe_interface()
        if not isinstance(interface, Interface):
            raise FrcoreError(f"the plugin {label} has no describe_interface that returns a frcore.Interface")
        self.interface = interface

    @property
    def commands(self) -> tuple[str, ...]:
        interface = self.interface
        return interface.export_command, interface.write_ext_params_command, interface.read_ext_params_command

    def require(self, hook: str) -> None:
        if not getattr(self._manager.hook, hook).get_hookimpls():
            raise FrcoreError(f"the plugin {self.label} does not offer {hook}")

    def call(self, hook: str, **arguments: object) -> Any:
        with self.running(hook):
            return getattr(self._manager.hook, hook)(**arguments)

    @contextmanager
    def running(self, hook: str) -> Iterator[None]:
        """Turn a crash into an error that says whose it is. What the plugin reports on purpose passes."""
        try:
            yield
        except (FrcoreError, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            raise FrcoreError(f"the plugin {self.label} failed in {hook}: {type(error).__name__}: {error}") from error

    def options(self, given: Mapping[str, object] | None) -> Mapping[str, Any]:
        """Every option's value under its Python name. `given` may use script names, and text for any value."""
        declared = self.interface.options
        by_name = {o.script_name: o for o in declared} | {o.name: o for o in declared}
        values = {o.name: o.default for o in declared}
        for name, value in (given or {}).items():
            if name not in by_name:
                listed = f"Its options are {', '.join(values)}." if values else "It has no options."
                raise FrcoreError(
                    f"{name} is no option of {self.interface.name}", hint=did_you_mean(name, by_name) or listed
                )
            values[by_name[name].name] = _converted(by_name[name], name, value)
        return MappingProxyType(values)

    def _check_hook_names(self, implementation: object) -> None:
        for name in dir(implementation):
            marked = self._manager.parse_hookimpl_opts(implementation, name)
            if marked is None and name in _HOOKS:
                raise FrcoreError(f"the plugin {self.label} does not mark {name} with @frcore.hookimpl")
            if marked is not None and not marked.get("optionalhook") and (marked.get("specname") or name) not in _HOOKS:
                raise FrcoreError(
                    f"the plugin {self.label} has the unknown hook {name}", hint=did_you_mean(name, _HOOKS)
                )


def _converted(option: Option, name: str, value: object) -> bool | int | str:
    if isinstance(option.default, bool):
        if str(value).lower() in ("true", "false"):
            return str(value).lower() == "true"
        expected = "True or False"
    elif isinstance(option.default, int):
        if str(value).removeprefix("-").isdecimal():
            return int(str(value))
        expected = "an integer"
    elif isinstance(value, str | int):
        return str(value)
    else:
        expected = "text"
    raise FrcoreError(f"the option {name} must be {expected}, not {value}")
