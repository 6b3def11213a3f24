"""How an interface describes itself."""

from __future__ import annotations

from attrs import frozen


@frozen(kw_only=True)
class Option:
    """An option of an interface: `name` in Python and on the command line, `script_name` in a script.

    Its values have the type of `default`.
    """

    name: str
    script_name: str
    default: bool | int | str
    help: str


@frozen(kw_only=True)
class Interface:
    """What `describe_interface` returns.

    `name` is the target of `frcore export`. The three commands are the names under which scripts call the
    export, `write_ext_params` alone, and `read_ext_params`. The default output folder is the model's name
    followed by `folder_suffix`. With `keeps_classes`, vertices are expanded only over the indices marked
    `Unfold` and those that the user names in `FlavorExpand`; otherwise every leg is one particle.
    """

    name: str
    summary: str
    export_command: str
    write_ext_params_command: str
    read_ext_params_command: str
    folder_suffix: str
    options: tuple[Option, ...] = ()
    keeps_classes: bool = False
