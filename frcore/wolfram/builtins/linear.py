"""Determinants, inverses and linear equations."""

from __future__ import annotations

from frcore.wolfram import symbols as S
from frcore.wolfram.approximate import approximate
from frcore.wolfram.arithmetic import divide, plus, power, subtract, times
from frcore.wolfram.builtins.polynomials import by_powers
from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.builtins.support import elements
from frcore.wolfram.builtins.tensors import dimensions
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import Expr, Symbol, Value, boolean, contains, has_head, leaf_count, list_of, operands
from frcore.wolfram.numbers import HALF, is_inexact, is_number
from frcore.wolfram.printer import brief
from frcore.wolfram.signals import Complaint, Unsupported

Rows = list[list[Value]]


def _rows(matrix: Value, square: bool = True) -> Rows:
    shape = dimensions(matrix)
    if len(shape) != 2 or (square and shape[0] != shape[1]):
        raise Complaint(f"{brief(matrix)} is not a {'square ' if square else ''}matrix")
    return [list(elements(row)) for row in elements(matrix)]


def _tidy(ev: Evaluator, value: Value) -> Value:
    return ev.call(Symbol("Simplify"), value) if type(value) is Expr else value


def _eliminate(ev: Evaluator, rows: Rows, columns: int) -> tuple[list[int], Value]:
    """Bring rows to reduced echelon form. Give the pivot columns and the determinant."""
    pivots: list[int] = []
    determinant: Value = 1
    rows[:] = [[_tidy(ev, entry) for entry in row] for row in rows]
    for column in range(columns):
        top = len(pivots)
        candidates = [n for n in range(top, len(rows)) if rows[n][column] != 0]
        if not candidates:
            determinant = 0
            continue
        best = max(candidates, key=lambda n: abs(approximate(rows[n][column]) or 0))
        rows[top], rows[best] = rows[best], rows[top]
        pivot = rows[top][column]
        determinant = times((determinant, pivot, 1 if best == top else -1))
        rows[top] = [_tidy(ev, divide(entry, pivot)) for entry in rows[top]]
        for n, row in enumerate(rows):
            if n != top and row[column] != 0:
                ev.spend(4 * len(row))
                rows[n] = [_less(ev, a, times((row[column], b))) for a, b in zip(row, rows[top], strict=True)]
                rows[n][column] = 0
        pivots.append(column)
    return pivots, determinant


def _less(ev: Evaluator, a: Value, b: Value) -> Value:
    """a - b, with what is only rounding error set to zero."""
    difference = _tidy(ev, subtract(a, b))
    if is_inexact(difference) and abs(approximate(difference) or 0) < 1e-14 * abs(approximate(a) or 0):
        return 0.0
    return difference


def _determinant(ev: Evaluator, rows: Rows) -> Value:
    if all(is_number(entry) for row in rows for entry in row):
        return _eliminate(ev, rows, len(rows))[1]
    minors: dict[int, Value] = {0: 1}  # By the set of columns that the rows so far have used.
    for row in rows:
        terms: dict[int, list[Value]] = {}
        for used, minor in minors.items():
            ev.spend(len(row) * leaf_count(minor))
            for n, entry in enumerate(row):
                if entry != 0 and not used >> n & 1:
                    sign = -1 if (used >> n).bit_count() % 2 else 1
                    terms.setdefault(used | 1 << n, []).append(times((sign, entry, minor)))
        minors = {used: expand(plus(found)) for used, found in terms.items()}
    return next(iter(minors.values()), 0)


@builtin("Det")
def det(ev: Evaluator, matrix: Value) -> Value | None:
    return _determinant(ev, _rows(matrix)) if has_head(matrix, S.List) else None


@builtin("Inverse")
def inverse(ev: Evaluator, matrix: Value) -> Value | None:
    if not has_head(matrix, S.List):
        return None
    rows = _rows(matrix)
    size = len(rows)
    if all(is_number(entry) for row in rows for entry in row):
        rows = [row + [int(n == m) for m in range(size)] for n, row in enumerate(rows)]
        if len(_eliminate(ev, rows, size)[0]) < size:
            raise Complaint("the matrix is singular")
        return list_of(list_of(row[size:]) for row in rows)
    determinant = _determinant(ev, rows)
    if _tidy(ev, determinant) == 0:
        raise Complaint("the matrix is singular")

    def entry(i: int, j: int) -> Value:
        minor = [row[:i] + row[i + 1 :] for n, row in enumerate(rows) if n != j]
        return times((-1 if (i + j) % 2 else 1, _determinant(ev, minor), power(determinant, -1)))

    return list_of(list_of(entry(i, j) for j in range(size)) for i in range(size))


@builtin("RowReduce")
def row_reduce(ev: Evaluator, matrix: Value) -> Value:
    rows = _rows(matrix, square=False)
    _eliminate(ev, rows, len(rows[0]))
    return list_of(map(list_of, rows))


@builtin("MatrixRank")
def matrix_rank(ev: Evaluator, matrix: Value) -> Value:
    rows = _rows(matrix, square=False)
    return len(_eliminate(ev, rows, len(rows[0]))[0])


@builtin("LinearSolve")
def linear_solve(ev: Evaluator, matrix: Value, right: Value) -> Value:
    rows, sides = _rows(matrix, square=False), elements(right)
    width = len(rows[0])
    rows = [row + list(operands(side, S.List)) for row, side in zip(rows, sides, strict=True)]
    pivots, _ = _eliminate(ev, rows, width)
    if any(entry != 0 for row in rows[len(pivots) :] for entry in row):
        raise Complaint("the equations have no solution")
    solved = [rows[pivots.index(n)][width:] if n in pivots else [0] * (len(rows[0]) - width) for n in range(width)]
    return list_of(list_of(row) if has_head(sides[0], S.List) else row[0] for row in solved)


@builtin("MatrixPower")
def matrix_power(ev: Evaluator, matrix: Value, count: Value) -> Value:
    if type(count) is not int:
        raise Unsupported("to a power that is not an integer")
    result = ev.call(Symbol("IdentityMatrix"), len(_rows(matrix)))
    base = ev.call(Symbol("Inverse"), matrix) if count < 0 else matrix
    for bit in f"{abs(count):b}":
        result = ev.call(S.Dot, result, result, *[base] * int(bit))
    return result


@builtin("CharacteristicPolynomial")
def characteristic_polynomial(ev: Evaluator, matrix: Value, x: Value) -> Value:
    rows = [
        [subtract(entry, x) if i == j else entry for j, entry in enumerate(row)] for i, row in enumerate(_rows(matrix))
    ]
    return _determinant(ev, rows)


@builtin("Norm")
def norm(ev: Evaluator, vector: Value) -> Value | None:
    if not has_head(vector, S.List):
        return S.Abs(vector) if approximate(vector) is not None else None
    if any(has_head(item, S.List) for item in vector.args):
        raise Unsupported("of a matrix")
    return S.Power(S.Plus(*[S.Power(S.Abs(item), 2) for item in vector.args]), HALF)


@builtin("Normalize")
def normalize(ev: Evaluator, vector: Value) -> Value:
    size = ev.call(Symbol("Norm"), vector)
    return vector if size == 0 else S.Times(vector, S.Power(size, -1))


@builtin("RotationMatrix")
def rotation_matrix(ev: Evaluator, angle: Value) -> Value:
    return S.List(S.List(S.Cos(angle), S.Times(-1, S.Sin(angle))), S.List(S.Sin(angle), S.Cos(angle)))


def _is_zero_matrix(ev: Evaluator, matrix: Value, residue: Value) -> Value:
    shape = dimensions(matrix)
    if len(shape) != 2 or shape[0] != shape[1]:
        return S.false
    return boolean(all(_tidy(ev, entry) == 0 for row in _rows(ev.call(Symbol("Chop"), residue)) for entry in row))


_ADJOINT = Symbol("ConjugateTranspose")
builtin("SymmetricMatrixQ")(lambda ev, m: _is_zero_matrix(ev, m, Symbol("Subtract")(m, Symbol("Transpose")(m))))
builtin("HermitianMatrixQ")(lambda ev, m: _is_zero_matrix(ev, m, Symbol("Subtract")(m, _ADJOINT(m))))


@builtin("UnitaryMatrixQ")
def unitary_matrix_q(ev: Evaluator, matrix: Value) -> Value:
    unit = Symbol("IdentityMatrix")(Symbol("Length")(matrix))
    return _is_zero_matrix(ev, matrix, Symbol("Subtract")(S.Dot(matrix, _ADJOINT(matrix)), unit))


def _residues(ev: Evaluator, system: Value) -> list[Value]:
    """The quantities that a system of equations sets to zero."""
    if has_head(system, S.List) or has_head(system, S.And):
        return [residue for item in system.args for residue in _residues(ev, item)]
    if system is S.true or system is S.false:
        return [] if system is S.true else [1]
    if not has_head(system, S.Equal):
        raise Unsupported("on anything but equations")
    differences = [Symbol("Subtract")(side, system.args[0]) for side in system.args[1:]]
    return list(elements(ev.call(Symbol("Flatten"), list_of(differences))))


@builtin("Solve")
def solve(ev: Evaluator, system: Value, variables: Value | None = None) -> Value:
    residues = _residues(ev, system)
    unknowns = operands(ev.call(Symbol("Variables"), list_of(residues)) if variables is None else variables, S.List)
    if any(map(is_number, unknowns)):
        raise Complaint("a number is not a variable")
    size = len(unknowns)
    # The last unknowns are eliminated first, so that a family of solutions is given in the first ones.
    units = [tuple(int(n == m) for m in range(size)) for n in (*reversed(range(size)), size)]
    rows = []
    for residue in residues:
        groups = by_powers(ev, residue, unknowns)
        if not all(e in units and not any(contains(c, u) for u in unknowns) for e, c in groups.items()):
            from frcore.wolfram.builtins.bridge import solve_polynomials

            return solve_polynomials(residues, unknowns)
        rows.append([groups.get(unit, 0) for unit in units])
    pivots, _ = _eliminate(ev, rows, size)
    if any(row[-1] != 0 for row in rows[len(pivots) :]):
        return S.List()
    names: list[Value] = [*reversed(unknowns), 1]
    rules = [
        S.Rule(
            names[pivot], plus(times((-1, entry, names[n])) for n, entry in enumerate(row) if n > pivot and entry != 0)
        )
        for pivot, row in zip(pivots, rows, strict=False)
    ]
    return S.List(list_of(reversed(rules)))
