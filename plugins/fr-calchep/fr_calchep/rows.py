"""Rows of the table of vertices, and their text.

A row is the Feynman rule over i, for incoming particles, without its colour. Its first fermion is the barred one.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import cache
from math import gcd, lcm
from typing import NamedTuple

from fr_calchep.coefficients import Coefficient, accumulate
from fr_calchep.colour import Unsupported
from frcore import ONE, Formula, LorentzProduct, Vector, add, flip_chain

# CalcHEP's algebra works with machine integers, so any larger number goes into a parameter.
_SMALL = 64
# A line has 4,096 characters, and the other columns need some.
_LORENTZ_LENGTH = 3950
_Form = tuple[tuple[Formula, Fraction], ...]
_GAMMA5 = {"": "", "L": "(1-G5)", "R": "(1+G5)"}


class Row(NamedTuple):
    particles: tuple[str, ...]
    terms: dict[LorentzProduct, Coefficient]

    def add(self, product: LorentzProduct, coefficient: Coefficient, factor: Fraction | int, turns: int = 0) -> None:
        """Add a term whose fermion line, if it has one, is a bilinear in either direction."""
        if product.chains and product.chains[0].row > product.chains[0].column:
            sign, chain = flip_chain(product.chains[0])
            factor, product = factor * sign, product._replace(chains=(chain,))
        if not accumulate(self.terms.setdefault(product, {}), coefficient, factor, turns):
            del self.terms[product]

    @property
    def powers(self) -> set[int]:
        """Of GG."""
        return {power for coefficient in self.terms.values() for power, _, _ in coefficient}


def row_text(terms: Mapping[LorentzProduct, Coefficient], abbreviate: Callable[[Formula], str]) -> tuple[str, str]:
    """The factor and the Lorentz part. All terms must have the same power of GG."""
    power = next(iter(next(iter(terms.values()))))[0]
    groups: dict[_Form, dict[str, Fraction]] = {}
    for structure, coefficient in _structures(terms).items():
        for imaginary in (False, True):
            form = sorted(((atom, n) for (_, i, atom), n in coefficient.items() if i == imaginary), key=_by_text)
            if form:
                key = tuple((atom, n / form[0][1]) for atom, n in form)
                groups.setdefault(key, {})[_product("i" * imaginary, structure)] = form[0][1]

    parts: list[tuple[Fraction, Formula, str]] = []
    for key, members in groups.items():
        formula = add(atom * n for atom, n in key)
        unit = Fraction(gcd(*(n.numerator for n in members.values())), lcm(*(n.denominator for n in members.values())))
        unit *= 1 if next(iter(members.values())) > 0 else -1
        if max(abs(n / unit) for n in members.values()) > _SMALL:
            parts += [(n, formula, text) for text, n in members.items()]
        else:
            parts.append((unit, formula, _sum([(int(n / unit), text) for text, n in members.items()])))

    def named(formula: Formula) -> str:
        return "" if formula is ONE else abbreviate(formula)

    if len(parts) == 1:
        unit, formula, lorentz = parts[0]
        if max(abs(unit.numerator), unit.denominator) > _SMALL:
            unit, formula = unit / abs(unit), formula * abs(unit)
        name = named(formula)
    else:
        unit, name = Fraction(1), ""
        lorentz = _sum([(1 if n > 0 else -1, _product(named(f * abs(n)), _bracketed(text))) for n, f, text in parts])
    strong = "GG" if abs(power) == 1 else f"GG^{abs(power)}"
    factor = _sum([(unit.numerator, _product(strong * (power > 0), name))])
    return factor + f"/{unit.denominator}" * (unit.denominator > 1) + f"/{strong}" * (power < 0), lorentz


def check_length(row: Row) -> None:
    if len(row.terms) > 20 and len(row_text(row.terms, lambda _: "x" * 11)[1]) > _LORENTZ_LENGTH:
        raise Unsupported("its Lorentz structure is too long for a row")


def check_product(product: LorentzProduct) -> None:
    vectors = [v for group in (*product.epsilons, *(chain.gammas for chain in product.chains)) for v in group]
    if any(v.kind == "dummy" for v in vectors):
        raise Unsupported("a Lorentz index is summed between ε and γ matrices")


def _structures(terms: Mapping[LorentzProduct, Coefficient]) -> dict[str, Coefficient]:
    """The terms by their text. Two chiralities merge where they make a pure 1 or γ5."""
    chiral: dict[str, dict[str, Coefficient]] = {}
    for product, coefficient in terms.items():
        sign, text = _text(product)
        both = chiral.setdefault(text, {"L": {}, "R": {}})
        for side in (product.chains[0].projector if product.chains else "") or "LR":
            accumulate(both[side], coefficient, sign)
    found = {}
    for text, both in chiral.items():
        if both["L"] == both["R"]:
            found[text] = both["R"]
        elif accumulate({}, both["L"], -1) == both["R"]:
            found[_product(text, "G5")] = both["R"]
        else:
            found |= {_product(text, _GAMMA5[side]): accumulate({}, both[side], Fraction(1, 2)) for side in "LR"}
    return found


@cache
def _text(product: LorentzProduct) -> tuple[int, str]:
    """A sign and the text, without the projector. CalcHEP's eps has ε^{0123} = +1."""
    factors = [f"{_vector(a)}.{_vector(b)}" for a, b in product.dots]
    factors += [f"eps({','.join(map(_vector, vectors))})" for vectors in product.epsilons]
    factors += [f"G({_vector(v)})" for chain in product.chains for v in chain.gammas]
    return (-1) ** len(product.epsilons), _product(*factors)


def _vector(vector: Vector) -> str:
    return {"index": "m", "index2": "M", "momentum": "p"}[vector.kind] + str(vector.leg)


def _by_text(term: tuple[Formula, Fraction]) -> str:
    return str(term[0])


def _product(*factors: str) -> str:
    return "*".join(factor for factor in factors if factor not in ("", "1")) or "1"


def _sum(terms: list[tuple[int, str]]) -> str:
    return "".join(("-" if n < 0 else "+") + _product(str(abs(n)), text) for n, text in terms).removeprefix("+")


def _bracketed(text: str) -> str:
    bare = text.replace("(1-G5)", "").replace("(1+G5)", "")
    return f"({text})" if "+" in bare or "-" in bare else text
