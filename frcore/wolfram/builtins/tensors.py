"""Products and rearrangements of vectors, matrices and tensors."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from itertools import product
from math import prod
from typing import Any

from frcore.wolfram import symbols as S
from frcore.wolfram.arithmetic import plus
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import ENDLESS, compound, elements, integer, limit
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expr import (
    PATTERN,
    Complex,
    Expr,
    Symbol,
    Value,
    boolean,
    has_head,
    head_of,
    list_of,
    mask_of,
    operands,
)
from frcore.wolfram.limits import check_length
from frcore.wolfram.numbers import IMAGINARY_UNIT
from frcore.wolfram.order import sort_key
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported


def dimensions(value: Value, head: Value = S.List) -> list[int]:
    found = []
    layer = [value]
    while layer and all(has_head(item, head) for item in layer):
        lengths = {len(compound(item).args) for item in layer}
        if len(lengths) > 1:
            break
        found.append(lengths.pop())
        layer = [arg for item in layer for arg in compound(item).args]
    return found


def build(shape: Sequence[int], entry: Callable[[tuple[int, ...]], Value], index: tuple[int, ...] = ()) -> Value:
    """An array from a function of its offsets."""
    if not index:
        check_length(prod(max(n, 1) for n in shape), "an array")
    if len(index) == len(shape):
        return entry(index)
    return list_of([build(shape, entry, (*index, n)) for n in range(shape[len(index)])])


def entry_at(array: Value, index: Iterable[int]) -> Value:
    for n in index:
        array = compound(array).args[n]
    return array


@builtin("Dimensions")
def dimensions_(ev: Evaluator, value: Value, most: Value = S.Infinity) -> Value:
    return list_of(dimensions(value, head_of(value))[: limit(most)])


@builtin("ArrayDepth")
def array_depth(ev: Evaluator, value: Value) -> Value:
    return len(dimensions(value, head_of(value)))


@builtin("Inner")
def inner(ev: Evaluator, multiply: Value, a: Value, b: Value, combine: Value = S.Plus) -> Value:
    left, right = dimensions(a), dimensions(b)
    if not left or not right:
        raise Unsupported("on anything but lists")
    if left[-1] != right[0]:
        raise Complaint(f"the shapes {left} and {right} do not fit together")
    split = len(left) - 1
    ev.spend(prod(left) * prod(right[1:]))

    def entry(index: tuple[int, ...]) -> Value:
        row = elements(entry_at(a, index[:split]))
        return Expr(combine, tuple(Expr(multiply, (x, entry_at(b, (k, *index[split:])))) for k, x in enumerate(row)))

    return build(left[:-1] + right[1:], entry)


@builtin("Dot", "Flat OneIdentity", whole=True)
def dot(ev: Evaluator, expr: Expr) -> Value | None:
    args = expr.args
    if len(args) == 1 and not expr.mask & PATTERN:
        return args[0]
    if expr.mask & S.List.mask:
        for n in range(len(args) - 1):
            if has_head(args[n], S.List) and has_head(args[n + 1], S.List):
                product_ = inner(ev, S.Times, args[n], args[n + 1])
                return expr.with_args((*args[:n], product_, *args[n + 2 :])) if len(args) > 2 else product_
    return None


@builtin("Outer")
def outer(ev: Evaluator, function: Value, *lists: Value) -> Value:
    depths = [n for n in lists if type(n) is int]
    arrays = [compound(item) for item in lists[: len(lists) - len(depths)]]
    depths = depths if len(depths) == len(arrays) else (depths[:1] or [ENDLESS]) * len(arrays)
    count = 0

    def walk(part: Value, which: int, deep: int, chosen: tuple[Value, ...]) -> Value:
        nonlocal count
        if deep and has_head(part, arrays[0].head):
            return part.with_args([walk(arg, which, deep - 1, chosen) for arg in part.args])
        if which + 1 < len(arrays):
            return walk(arrays[which + 1], which + 1, depths[which + 1], (*chosen, part))
        count += 1
        check_length(count)
        return Expr(function, (*chosen, part))

    return walk(arrays[0], 0, depths[0], ())


@builtin("TensorProduct", "Flat OneIdentity")
def tensor_product(ev: Evaluator, *arrays: Value) -> Value | None:
    return outer(ev, S.Times, *arrays) if arrays and all(has_head(a, S.List) for a in arrays) else None


@builtin("Transpose")
def transpose(ev: Evaluator, array: Value, order: Value | None = None) -> Value | None:
    if not has_head(array, S.List):
        return None
    shape = dimensions(array)
    if order is None and len(shape) == 1 and not any(has_head(item, S.List) for item in array.args):
        return array
    places = [1, 0] if order is None else [integer(n, 1) - 1 for n in elements(order)]
    sizes = dict(zip(places, shape, strict=False))
    if (
        len(places) > len(shape)
        or sorted(sizes) != list(range(len(sizes)))
        or [sizes[p] for p in places] != shape[: len(places)]
    ):
        raise Complaint(f"{brief(array)} cannot be transposed")
    return build([sizes[n] for n in range(len(sizes))], lambda index: entry_at(array, [index[p] for p in places]))


@builtin("ConjugateTranspose")
def conjugate_transpose(ev: Evaluator, array: Value) -> Value | None:
    found = transpose(ev, array)
    return None if found is None else S.Conjugate(found)


@builtin("Tr")
def trace(ev: Evaluator, array: Value, combine: Value = S.Plus, rank: Value = S.Infinity) -> Value | None:
    shape = dimensions(array)[: limit(rank)]
    return Expr(combine, tuple(entry_at(array, [n] * len(shape)) for n in range(min(shape)))) if shape else None


@builtin("IdentityMatrix")
def identity_matrix(ev: Evaluator, size: Value) -> Value:
    shape = [integer(n, 0) for n in (size.args if has_head(size, S.List) else (size, size))]
    return build(shape, lambda index: int(index[0] == index[1]))


@builtin("DiagonalMatrix")
def diagonal_matrix(ev: Evaluator, diagonal: Value, shift: Value = 0) -> Value:
    items, k = elements(diagonal), integer(shift)
    return build([len(items) + abs(k)] * 2, lambda index: items[min(index)] if index[1] - index[0] == k else 0)


@builtin("Diagonal")
def diagonal_(ev: Evaluator, matrix: Value, shift: Value = 0) -> Value:
    k = integer(shift)
    return list_of(elements(row)[n + k] for n, row in enumerate(elements(matrix)) if 0 <= n + k < len(elements(row)))


@builtin("PauliMatrix", "Listable")
def pauli_matrix(ev: Evaluator, index: Value) -> Value | None:
    if type(index) is not int:
        return None
    if not 0 <= index <= 4:
        raise Complaint(f"there is no matrix number {index}")
    matrices: list[tuple[Value, ...]] = [
        (1, 0, 0, 1),
        (0, 1, 1, 0),
        (0, Complex(0, -1), IMAGINARY_UNIT, 0),
        (1, 0, 0, -1),
    ]
    return build((2, 2), lambda at: matrices[index % 4][2 * at[0] + at[1]])


def _parity(keys: Sequence[Any]) -> int:
    if len(set(keys)) < len(keys):
        return 0
    order = sorted(range(len(keys)), key=keys.__getitem__)
    sign = 1
    for n in range(len(order)):
        while (target := order[n]) != n:
            order[n], order[target] = order[target], target
            sign = -sign
    return sign


@builtin("Signature")
def signature(ev: Evaluator, value: Value) -> Value:
    return _parity([sort_key(item) for item in compound(value).args])


@builtin("LeviCivitaTensor")
def levi_civita_tensor(ev: Evaluator, size: Value, head: Value = S.List) -> Value:
    check_length(integer(size, 1))
    return build([integer(size)] * min(integer(size), 64), _parity)


@builtin("KroneckerDelta", "Orderless NumericFunction")
def kronecker_delta(ev: Evaluator, *indices: Value) -> Value | None:
    if any(mask_of(index) & PATTERN for index in indices):
        return None
    verdict = ev.call(S.Equal, *indices, *[0] * (len(indices) == 1))
    return 1 if verdict is S.true else 0 if verdict is S.false else None


@builtin("Cross")
def cross(ev: Evaluator, *vectors: Value) -> Value | None:
    if not all(has_head(vector, S.List) for vector in vectors):
        return None
    size = len(vectors) + 1
    if any(len(elements(vector)) != size for vector in vectors):
        raise Complaint(f"it needs vectors of length {size}")
    units = elements(identity_matrix(ev, size))
    return list_of(Symbol("Det")(S.List(*vectors, unit)) for unit in units)


@builtin("KroneckerProduct")
def kronecker_product(ev: Evaluator, a: Value, b: Value, *more: Value) -> Value | None:
    left, right = dimensions(a), dimensions(b)
    if not left or not right:
        return None
    if len(left) == len(right) == 1 and not more:
        return outer(ev, S.Times, a, b)
    if len(left) != 2 or len(right) != 2:
        raise Unsupported("on anything but matrices, or two vectors")

    def entry(index: tuple[int, ...]) -> Value:
        (i, k), (j, m) = divmod(index[0], right[0]), divmod(index[1], right[1])
        return S.Times(entry_at(a, (i, j)), entry_at(b, (k, m)))

    result = build((left[0] * right[0], left[1] * right[1]), entry)
    return Symbol("KroneckerProduct")(result, *more) if more else result


@builtin("Array ParallelArray")
def array_(ev: Evaluator, function: Value, shape: Value, origin: Value = 1) -> Value:
    sizes = [integer(n, 0) for n in operands(shape, S.List)]
    starts = origin.args if has_head(origin, S.List) else (origin,) * len(sizes)
    return build(sizes, lambda index: Expr(function, tuple(map(plus, zip(starts, index, strict=True)))))


@builtin("ConstantArray")
def constant_array(ev: Evaluator, value: Value, shape: Value) -> Value:
    return build([integer(n, 0) for n in operands(shape, S.List)], lambda _: value)


@builtin("UnitVector")
def unit_vector(ev: Evaluator, size: Value, which: Value | None = None) -> Value:
    count, place = (2, integer(size, 1)) if which is None else (integer(size, 1), integer(which, 1))
    if place > count:
        raise Complaint(f"there is no direction {place} among {count}")
    return build((count,), lambda index: int(index[0] + 1 == place))


@builtin("ArrayReshape")
def array_reshape(ev: Evaluator, array: Value, shape: Value, padding: Value = 0) -> Value:
    items = iter(elements(ev.call(Symbol("Flatten"), array)))
    return build([integer(n, 0) for n in elements(shape)], lambda _: next(items, padding))


@builtin("ArrayFlatten")
def array_flatten(ev: Evaluator, blocks: Value) -> Value:
    heights: dict[int, int] = {}
    widths: dict[int, int] = {}
    rows, columns = dimensions(blocks)[:2]
    for i, j in product(range(rows), range(columns)):
        if (shape := dimensions(entry_at(blocks, (i, j)))) and (
            heights.setdefault(i, shape[0]),
            widths.setdefault(j, shape[1]),
        ) != (shape[0], shape[1]):
            raise Complaint("the blocks do not fit together")
    down = [(i, k) for i in range(rows) for k in range(heights.get(i, 1))]
    across = [(j, m) for j in range(columns) for m in range(widths.get(j, 1))]

    def entry(index: tuple[int, ...]) -> Value:
        (i, k), (j, m) = down[index[0]], across[index[1]]
        block = entry_at(blocks, (i, j))
        return entry_at(block, (k, m)) if has_head(block, S.List) else block

    return build((len(down), len(across)), entry)


def _is_array(ev: Evaluator, value: Value, rank: int | None, test: Value | None) -> Value:
    shape = dimensions(value)
    if not shape or rank not in (None, len(shape)):
        return S.false
    entries = (entry_at(value, index) for index in product(*map(range, shape)))
    return boolean(all(not has_head(x, S.List) and (test is None or ev.call(test, x) is S.true) for x in entries))


builtin("VectorQ")(lambda ev, value, test=None: _is_array(ev, value, 1, test))
builtin("MatrixQ")(lambda ev, value, test=None: _is_array(ev, value, 2, test))
builtin("ArrayQ")(lambda ev, value: _is_array(ev, value, None, None))
