"""What a user must know before trusting FeynArts or FormCalc with a model."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from fr_feynarts.colour import formcalc_knows
from frcore import Diagnostic, FrcoreError, Model, Vertex


def needs_dirac_indices(vertices: Sequence[Vertex], option: str) -> bool:
    """Whether fermions carry explicit Dirac indices, so that FeynArts builds no fermion lines."""
    if option.lower() not in ("automatic", "true", "false"):
        raise FrcoreError(f"the option DiracIndices must be Automatic, True or False, not {option}")
    return any(map(_lines_touch, vertices)) if option.lower() == "automatic" else option.lower() == "true"


def _lines_touch(vertex: Vertex) -> bool:
    return any(sum(leg.spin == spin for leg in vertex.legs) > 2 for spin in "FU")


def check(model: Model, vertices: Sequence[Vertex], options: Mapping[str, Any]) -> Iterator[Diagnostic]:
    def those(test: Callable[[Vertex], bool]) -> str:
        found = [" ".join(leg.symbol for leg in vertex.legs) for vertex in vertices if test(vertex)]
        return "; ".join(found[:3]) + (f"; and {len(found) - 3} more" if len(found) > 3 else "")

    dirac_indices = needs_dirac_indices(vertices, options["dirac_indices"])
    touching = those(_lines_touch)
    if touching and not dirac_indices:
        message = f"FeynArts cannot build fermion lines through vertices with four fermions ({touching})"
        yield Diagnostic(message, hint="Leave DiracIndices at Automatic.")
    elif dirac_indices and not options["generic_file"]:
        message = (
            f"FeynArts' Lorentz.gen has no {f'four-fermion vertices ({touching})' if touching else 'Dirac indices'}"
        )
        yield Diagnostic(message, hint="Export with GenericFile -> True.")
    elif dirac_indices:
        cause = f"four-fermion vertices ({touching})" if touching else "DiracIndices -> True"
        yield Diagnostic(
            f"with {cause}, FeynArts builds no fermion lines, and gives no diagram its fermion sign",
            hint="Join the Dirac indices yourself, and supply the sign of the order of the external spinors, "
            "and -1 for each closed fermion or ghost loop.",
            severity="warning",
        )
    if unknown := those(lambda v: not all(formcalc_knows(term.colour) for term in v.terms)):
        yield Diagnostic(
            f"FormCalc cannot do the colour algebra of the vertices {unknown}",
            hint="Their K6, K6bar and T6, and sums over colours with IndexEps, stay in the amplitudes as they are.",
            severity="warning",
        )
    if _has_levi_civita(vertices):
        yield Diagnostic(
            "LeviCivita has FeynArts' meaning, -I times the tensor with eps^{0123} = +1, as FormCalc expects",
            hint="FeynCalc takes it for the tensor itself: see the README of fr-feynarts.",
            severity="note",
        )
    for c in model.PartList:
        if c.spin == "T" and any(member.mass == "ZERO" for member in c.members):
            message = f"the propagator of spin 2 is for massive particles, so {c.name} can only be external"
            yield Diagnostic(message, c.location, severity="warning")


def _has_levi_civita(vertices: Sequence[Vertex]) -> bool:
    """An ε that is summed with a γ matrix does not reach the files."""
    structures = {term.lorentz for vertex in vertices for term in vertex.terms}
    epsilons = (epsilon for structure in structures for _, product in structure.terms for epsilon in product.epsilons)
    return any(all(v.kind != "dummy" for v in epsilon) for epsilon in epsilons)
