"""The values of the language."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import Any, TypeAlias, TypeGuard, final

from frcore.errors import Location

# Every expression carries a mask: the union of one bit for each symbol in it. Symbols share bits,
# so a clear bit proves absence and a set bit proves nothing, except for the families below.
INEXACT, PATTERN, SLOT, SPLICED, INFINITE = 1, 2, 4, 8, 16
_FAMILIES = {
    PATTERN: "Pattern Blank BlankSequence BlankNullSequence Alternatives Condition PatternTest Optional Except "
    "Repeated RepeatedNull HoldPattern Verbatim PatternSequence Longest Shortest OptionsPattern",
    SLOT: "Slot SlotSequence",
    SPLICED: "Sequence Unevaluated Evaluate Nothing",
    INFINITE: "Infinity ComplexInfinity Indeterminate",
}
_RESERVED = {name: bit for bit, names in _FAMILIES.items() for name in names.split()}
_RESERVED |= {name: 32 << n for n, name in enumerate(["Plus", "Times", "Power", "List", "Dot", "Rule", "Conjugate"])}
_FIRST_SHARED, _BITS = 12, 240
_SYMBOLS: dict[str, Symbol] = {}


def text_key(text: str) -> str:
    """Sorts as a dictionary does: a, A, ab, b. See `order` for the format."""
    lower = text.lower()
    if text.isascii() and text.isprintable():
        case = "" if lower == text else "".join(["1" if c.isupper() else "0" for c in text]).rstrip("0")
        return f"{lower}\0{case}"
    folded, swapped, exact = (s.encode(errors="surrogatepass") for s in (lower, text.swapcase(), text))
    return folded.decode("latin-1").replace("\0", "\1") + "\0" + swapped.hex() + exact.hex()


@final
class Symbol:
    """An interned name. Its definitions belong to an evaluator."""

    __slots__ = ("key", "mask", "name")
    name: str
    mask: int
    key: str

    def __new__(cls, name: str) -> Symbol:
        found = _SYMBOLS.get(name)
        if found is not None:
            return found
        if "`" in name:
            return Symbol(name.rpartition("`")[2])
        self = object.__new__(cls)
        self.name = name
        stem, _, serial = name.rpartition("$")
        if stem and serial.isdigit() and stem not in _RESERVED:
            # Module makes these without end; one bit for each stem keeps the other bits meaningful.
            self.mask = Symbol(stem).mask
        else:
            self.mask = _RESERVED.get(name) or 1 << _FIRST_SHARED + len(_SYMBOLS) % (_BITS - _FIRST_SHARED)
        self.key = f"\x12{text_key(name)}\2\6"
        return _SYMBOLS.setdefault(name, self)

    def __call__(self, *args: Value) -> Expr:
        """Build `self[args]`, unevaluated."""
        return Expr(self, args)

    def __reduce__(self) -> tuple[type[Symbol], tuple[str]]:
        return Symbol, (self.name,)

    def __repr__(self) -> str:
        return self.name


@final
class Complex:
    """A number whose imaginary part is not zero. Its parts are both exact or both floats."""

    __slots__ = ("im", "re")

    def __init__(self, re: Real, im: Real) -> None:
        if type(re) is float or type(im) is float:
            re, im = float(re), float(im)
        self.re: Real = re
        self.im: Real = im

    def __eq__(self, other: object) -> bool:
        return (
            type(other) is Complex
            and self.re == other.re
            and self.im == other.im
            and (type(self.re) is float) == (type(other.re) is float)
        )

    def __hash__(self) -> int:
        return hash((self.re, self.im))

    def __complex__(self) -> complex:
        return complex(self.re, self.im)

    def __repr__(self) -> str:
        return f"Complex({self.re!r}, {self.im!r})"


@final
class Expr:
    """`head[args]`. Never change one. Equality is structural and ignores `pos`."""

    __slots__ = ("_hash", "args", "head", "key", "mask", "memo", "pos", "size", "stamp")
    memo: Any  # Set only while `stamp` says so; see `memo`.

    def __init__(self, head: Value, args: tuple[Value, ...], pos: Location | None = None) -> None:
        self.head = head
        self.args = args
        self.pos = pos
        size = len(args)
        if type(head) is Symbol:
            mask = head.mask
        else:
            mask = mask_of(head)
            size += head.size if type(head) is Expr else 0
        for arg in args:
            if type(arg) is Symbol:
                mask |= arg.mask
            elif type(arg) is Expr:
                mask |= arg.mask
                size += arg.size
            elif type(arg) is float or (type(arg) is Complex and type(arg.re) is float):
                mask |= INEXACT
        self.mask: int = mask
        self.size: int = size
        self.stamp = 0  # When an evaluator last found that this evaluates to itself.
        self.key = ""  # The sort key, once `order` has computed it.
        self._hash = 0

    def __eq__(self, other: object) -> bool:
        if self is other:
            return True
        if type(other) is not Expr or self.mask != other.mask or self.size != other.size:
            return False
        if self.mask & INEXACT:
            return same(self.head, other.head) and same_items(self.args, other.args)
        return self.args == other.args and self.head == other.head

    def __hash__(self) -> int:
        found = self._hash
        if not found:
            found = self._hash = hash((self.head, self.args))
        return found

    def __reduce__(self) -> tuple[type[Expr], tuple[object, ...]]:
        return Expr, (self.head, self.args, self.pos)

    def __repr__(self) -> str:
        from frcore.wolfram.printer import input_form

        return input_form(self)

    def with_args(self, args: Iterable[Value]) -> Expr:
        """The same head and position with other arguments, unevaluated."""
        return Expr(self.head, tuple(args), self.pos)


Real: TypeAlias = int | Fraction | float
Number: TypeAlias = int | Fraction | float | Complex
Value: TypeAlias = int | Fraction | float | Complex | str | Symbol | Expr

_ATOM_HEADS: dict[type, Symbol] = {
    int: Symbol("Integer"),
    Fraction: Symbol("Rational"),
    float: Symbol("Real"),
    Complex: Symbol("Complex"),
    str: Symbol("String"),
    Symbol: Symbol("Symbol"),
}
ATOM_HEADS = frozenset(_ATOM_HEADS.values())
_LIST, _TRUE, _FALSE = Symbol("List"), Symbol("True"), Symbol("False")


def same(a: object, b: object) -> bool:
    """SameQ: unlike `==`, it tells 1 from 1.0."""
    return a is b or (type(a) is type(b) and a == b)


def same_items(a: tuple[Value, ...], b: tuple[Value, ...]) -> bool:
    return len(a) == len(b) and all(map(same, a, b))


def identity(value: Value) -> object:
    """A dictionary key that tells 1 from 1.0."""
    return (value,) if type(value) is float else value


def head_of(value: Value) -> Value:
    return value.head if type(value) is Expr else _ATOM_HEADS[type(value)]


def has_head(value: object, head: Value) -> TypeGuard[Expr]:
    return type(value) is Expr and value.head is head


def is_call(value: object, head: Symbol, count: int) -> TypeGuard[Expr]:
    return type(value) is Expr and value.head is head and len(value.args) == count


def operands(value: Value, head: Symbol) -> tuple[Value, ...]:
    """The terms of a sum, the factors of a product and so on; anything else stands alone."""
    return value.args if type(value) is Expr and value.head is head else (value,)


def list_of(items: Iterable[Value]) -> Expr:
    return Expr(_LIST, tuple(items))


def boolean(truth: object) -> Symbol:
    return _TRUE if truth else _FALSE


def mask_of(value: Value) -> int:
    if type(value) is Expr or type(value) is Symbol:
        return value.mask
    return INEXACT if type(value) is float or (type(value) is Complex and type(value.re) is float) else 0


def leaf_count(value: Value) -> int:
    """The number of nodes: quick, and close to LeafCount."""
    return value.size + 1 if type(value) is Expr else 1


def root_symbol(value: Value) -> Symbol | None:
    """The f of f, f[x] and f[x][y]."""
    while type(value) is Expr:
        value = value.head
    return value if type(value) is Symbol else None


def contains(value: Value, part: Value) -> bool:
    """Whether `part` occurs literally in `value`, heads included."""
    if type(value) is not Expr:
        return same(value, part)
    need = mask_of(part)
    if value.mask & need != need:
        return False
    if type(part) is Expr and value == part:
        return True
    for item in (value.head, *value.args):  # noqa: SIM110 (quicker than a generator)
        if item is part or (type(item) is not Symbol and contains(item, part)):
            return True
    return False


def symbols_in(*values: Value) -> Iterator[Symbol]:
    """The symbols of the values, with repeats, visiting each shared node once."""
    seen: set[int] = set()
    stack = list(reversed(values))
    while stack:
        value = stack.pop()
        if type(value) is Symbol:
            yield value
        elif type(value) is Expr and id(value) not in seen:
            seen.add(id(value))
            stack.extend(reversed(value.args))
            stack.append(value.head)
