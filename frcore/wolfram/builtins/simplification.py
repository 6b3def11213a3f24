"""Simplify."""

from __future__ import annotations

from frcore.wolfram.builtins.registry import builtin
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import (
    Value,
)


@builtin("Simplify FullSimplify Refine")
def simplify(ev: Evaluator, value: Value, *rest: Value) -> Value:
    return expand(value)
