"""An evaluator for the everyday part of the Wolfram Language. It knows no physics."""

from frcore.wolfram.arithmetic import plus, power, times
from frcore.wolfram.builtins.catalogue import UNIMPLEMENTED
from frcore.wolfram.characters import ascii_name
from frcore.wolfram.evaluator import Evaluator
from frcore.wolfram.expansion import expand
from frcore.wolfram.expr import Complex, Expr, Symbol, Value
from frcore.wolfram.limits import Limits
from frcore.wolfram.parser import parse
from frcore.wolfram.printer import input_form
from frcore.wolfram.rules import RuleSet

__all__ = [
    "UNIMPLEMENTED",
    "Complex",
    "Evaluator",
    "Expr",
    "Limits",
    "RuleSet",
    "Symbol",
    "Value",
    "ascii_name",
    "expand",
    "input_form",
    "parse",
    "plus",
    "power",
    "times",
]
