"""How built-in functions are declared and found."""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from frcore.errors import FrcoreError
from frcore.wolfram.attributes import attribute_bits
from frcore.wolfram.builtins.catalogue import IGNORED, INERT, REFUSED, UNIMPLEMENTED
from frcore.wolfram.builtins.index import MODULES
from frcore.wolfram.expr import Expr, Symbol, Value, root_symbol

if TYPE_CHECKING:
    from frcore.wolfram.engine import Engine

_F = TypeVar("_F", bound=Callable[..., Value | None])
_VARIADIC = 0x04  # The flag of a code object that takes *args.


class Builtin(NamedTuple):
    """`function(ev, *args)`, or with `whole` `function(ev, expr)`. None leaves the call as it is."""

    function: Callable[..., Value | None]
    whole: bool = False
    pure: bool = True
    least: int = 0
    most: int = 0
    curried: bool = False


class SystemSymbol(NamedTuple):
    calls: tuple[Builtin, ...] = ()
    sub_calls: tuple[Builtin, ...] = ()
    attributes: int = 0
    protected: bool = True


LOADED: dict[str, SystemSymbol] = {}
_MODULE_OF = {name: module for module, names in MODULES.items() for name in names.split()}


def builtin(
    names: str, attributes: str = "", *, whole: bool = False, pure: bool = True, subject: int | None = None
) -> Callable[[_F], _F]:
    """Declare a built-in; its signature gives the number of arguments.

    `subject` gives it an operator form: f[a][x] is f[x, a] for 0, and f[a, x] for 1.
    """

    def register(function: _F) -> _F:
        code = function.__code__
        count = code.co_argcount - 1
        least = count - len(function.__defaults__ or ())
        most = 1 << 40 if code.co_flags & _VARIADIC else count
        call = Builtin(function, whole, pure, least, most, subject is not None)
        sub_calls = () if subject is None else (Builtin(_operator_form(subject), whole=True),)
        for name in names.split():
            LOADED[name] = SystemSymbol((call,), sub_calls, attribute_bits(attributes.split()))
        return function

    return register


def subvalue(name: str, attributes: str = "") -> Callable[[_F], _F]:
    """Declare the meaning of `name[...][...]`. The function gets the whole expression."""

    def register(function: _F) -> _F:
        known = LOADED.get(name, SystemSymbol(attributes=attribute_bits(attributes.split())))
        LOADED[name] = known._replace(sub_calls=(Builtin(function, whole=True),))
        return function

    return register


def _operator_form(subject: int) -> Callable[[Engine, Expr], Value | None]:
    def apply(ev: Engine, expr: Expr) -> Value | None:
        head = expr.head
        if type(head) is not Expr or type(head.head) is not Symbol or len(head.args) != 1 or len(expr.args) != 1:
            return None
        return Expr(head.head, head.args + expr.args if subject else expr.args + head.args, expr.pos)

    return apply


def is_system_name(name: str) -> bool:
    return name in _MODULE_OF or name in INERT or name in IGNORED or name in REFUSED or name in UNIMPLEMENTED


def find_builtin(name: str) -> SystemSymbol | None:
    if name in _MODULE_OF:
        if name not in LOADED:
            import_module(f"{__package__}.{_MODULE_OF[name]}")
        return LOADED[name]
    if name in INERT:
        attributes = INERT[name].split()
        return SystemSymbol(attributes=attribute_bits(attributes), protected="Protected" in attributes)
    if name in IGNORED:
        return SystemSymbol((Builtin(lambda ev, expr: Symbol("Null"), whole=True),), (), attribute_bits(["HoldAll"]))
    if name in REFUSED:
        return SystemSymbol((Builtin(_refuse, whole=True),), (), attribute_bits(["HoldAll"]))
    if name in UNIMPLEMENTED:
        return SystemSymbol((Builtin(_missing, whole=True),), protected=False)
    return None


def _refuse(ev: Engine, expr: Expr) -> None:
    raise FrcoreError(
        f"{root_symbol(expr)} is not allowed: a file may not run programs, use the network, or change other files",
        hint="Remove the call, and do this step outside frcore.",
    )


def _missing(ev: Engine, expr: Expr) -> None:
    assert type(expr.head) is Symbol
    if not ev.table[expr.head].has_values():
        raise FrcoreError(
            f"{expr.head} is a Mathematica function that frcore does not implement",
            hint="Write its result into the file, or define it there yourself.",
        )
