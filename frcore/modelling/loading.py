"""Load declarations from Python, by assigning what a model file would assign."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from attrs import define, field

from frcore.errors import Location
from frcore.language import names as s
from frcore.language.declarations import OPTIONS
from frcore.language.entries import Entry, items
from frcore.modelling import lowering
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import has_head, list_of

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter
    from frcore.language.theory import Theory


@define(kw_only=True)
class Contents:
    """What a `ModelSpec` has declared. The label of a class is its bare letter, since its number must be free."""

    name: str
    location: Location | None
    information: list[Value]
    orders: dict[str, list[Value]]
    statements: list[Expr] = field(factory=list)
    entries: dict[str, list[Entry]] = field(factory=lambda: {name: [] for name in OPTIONS})
    representations: list[tuple[str, Value, Location | None]] = field(factory=list)


def load(interpreter: Interpreter, contents: Contents, *, extend: bool) -> None:
    """With `extend`, the declarations of the loaded model come first."""
    ev, earlier = interpreter.evaluator, interpreter.theory if extend else None
    lowering.install(interpreter)
    for statement in contents.statements:
        ev.evaluate(statement)
    for name, values in _assignments(contents, earlier):
        ev.assign(Symbol(name), list_of(values))
    ev.assign(Symbol("M$ModelName"), contents.name)
    interpreter.load()
    for group in earlier.groups if earlier else ():
        for kind, generator in group.representations.items():
            interpreter.add_representation(group.name, s.List(generator, Symbol(kind)), group.entry.location)
    for representation in contents.representations:
        interpreter.add_representation(*representation)
    for entry in contents.entries["M$Parameters"]:
        _check_shape(entry, interpreter.theory)
    _ = interpreter.theory.model  # built again if it has new representations
    interpreter.report.raise_errors()


def _assignments(contents: Contents, earlier: Theory | None) -> Iterator[tuple[str, list[Value]]]:
    numbers: dict[str, int] = {}
    for c in earlier.classes if earlier else ():
        numbers[c.spin] = max(c.number, numbers.get(c.spin, 0))
    for name, entries in contents.entries.items():
        values = items(earlier.ev.own_value(Symbol(name))) if earlier else []
        for entry in entries:
            label = entry.label
            if name == "M$ClassesDescription":
                numbers[str(label)] = numbers.get(str(label), 0) + 1
                label = Expr(label, (numbers[str(label)],))
            rules = [Expr(s.Rule, (Symbol(option), value), entry.location) for option, value in entry.options.items()]
            values.append(Expr(s.Equal, (label, list_of(rules)), entry.location))
        yield name, values
    information = earlier.declarations.information if earlier else {}
    yield "M$Information", [*(s.Rule(key, list_of(texts)) for key, texts in information.items()), *contents.information]
    for name, pairs in contents.orders.items():
        orders = earlier.declarations.orders[name] if earlier else {}
        yield name, [*(s.List(order, n) for order, n in orders.items()), *pairs]


def _check_shape(entry: Entry, theory: Theory) -> None:
    """In a model file, a component that is left out is 1."""
    sizes = [theory.vocabulary.size(kind) for kind in theory.vocabulary.index_types(entry)]

    def fits(value: Value, shape: list[int]) -> bool:
        if not has_head(value, s.List):
            return not shape
        return shape[:1] == [len(value.args)] and all(fits(row, shape[1:]) for row in value.args)

    if not fits(entry.options["Value"], sizes):
        wanted = f"nested lists of the shape {' × '.join(map(str, sizes))}" if sizes else "one number or formula"
        raise entry.error("The value", f"must be {wanted}")
