"""What the gauge checks need to know: each unphysical class in physical fields, and the generators."""

from __future__ import annotations

from itertools import product
from typing import TYPE_CHECKING

from frcore.algebra import poly
from frcore.algebra.canonical import FREE
from frcore.algebra.formula import IMAGINARY_UNIT, Formula
from frcore.algebra.heads import SPIN
from frcore.algebra.terms import Terms, fields_of
from frcore.checks.multiplets import VEV, Gauge, GaugeStructure, Multiplet, State, is_charged
from frcore.language import names as s
from frcore.language.groups import Group
from frcore.language.vocabulary import placeholder
from frcore.model.particles import ParticleClass
from frcore.wolfram import Symbol, Value

if TYPE_CHECKING:
    from frcore.language.theory import Theory


class _NotLinear(Exception):
    pass


def gauge_structure(theory: Theory) -> GaugeStructure:
    model = theory.model
    multiplets, obstacles = [], {}
    for c in model.classes:
        groups = [group for group in model.gauge_groups if is_charged(c, group)]
        for group in groups:
            if not _is_known(c.quantum_numbers.get(group.charge or "")):
                obstacles[group.name] = f"the charge of {c.name} is no number or parameter"
        if not c.unphysical or c.spin == "U":
            continue
        try:
            multiplet = _multiplet(theory, c)
        except _NotLinear:
            for group in groups:
                if group.adjoint_index != "Gluon" or group.boson == c.name:
                    obstacles[group.name] = f"the Definitions of {c.name} are not linear in the physical fields"
            continue
        if multiplet is not None:
            multiplets.append(multiplet)
        for group in groups:
            if group.boson == c.name and not (multiplet and (group.abelian or multiplet.written)):
                obstacles[group.name] = f"its boson {c.name} is not defined component by component"
    gauges = []
    for declared, group in zip(theory.groups, model.gauge_groups, strict=True):
        coupling = _formula(theory, s.Times(Symbol("FR$DSign"), declared.coupling))
        if not _is_known(coupling):
            obstacles[group.name] = f"its coupling {group.coupling} is no parameter"
        if not any(c.name == group.boson and c.spin == "V" for c in model.classes):
            obstacles[group.name] = f"its boson {group.boson} is no class of vector fields"
        gauges.append(Gauge(group=group, coupling=coupling, generators=_generators(theory, declared)))
    return GaugeStructure(gauges=tuple(gauges), multiplets=tuple(multiplets), obstacles=obstacles)


def _formula(theory: Theory, value: Value) -> Formula:
    return theory.definitions.resolve(theory.scalars.formula(theory.ev.evaluate(value)))


def _is_known(formula: Formula | None) -> bool:
    return formula is None or all(node.op != "unknown" for node in formula.nodes())


def _multiplet(theory: Theory, c: ParticleClass) -> Multiplet | None:
    """None if the class has no definition, so that it cannot be in a vertex."""
    head, kinds = theory.by_name[c.name].head, theory.expanded_kinds(True)
    written = tuple(kind for kind in c.indices if kind in kinds)
    components: dict[tuple[str, tuple[int, ...]], dict[State, Formula]] = {}
    made_of: set[str] = set()
    for values in product(*(range(1, theory.vocabulary.size(kind) + 1) for kind in written)):
        given = iter(values)
        indices: list[Value] = [
            next(given) if kind in kinds else s.Index(Symbol(kind), placeholder(k)) for k, kind in enumerate(head.slots)
        ]
        terms = theory.expand(theory.writer.field(head, indices), kinds, physical=True)
        if any(theory.by_name[field.class_name].unphysical for term in terms for field, _ in fields_of(term)):
            return None
        pattern = tuple(index if isinstance(index, int) else FREE + k for k, index in enumerate(indices))
        made_of.update(
            h.class_name for term in theory.definitions.template(head, pattern) or () for h, _ in fields_of(term)
        )
        row = _linear(theory, terms)
        for side in "LR" if c.spin in "FW" else [""]:
            components[side, values] = {state: z for state, z in row.items() if state.chirality == side}
    return Multiplet(declaration=c, written=written, components=components, made_of=frozenset(made_of))


def _linear(theory: Theory, terms: Terms) -> dict[State, Formula]:
    row: dict[State, poly.Poly] = {}
    for term, coefficient in terms.items():
        states = [VEV]
        if term:
            fields = fields_of(term)
            tensors = [head for head, _ in term[len(fields) :]]
            if len(fields) != 1 or any(head.role != "chain" or head.rank != 2 for head in tensors):
                raise _NotLinear
            (head, indices), [leg] = fields[0], theory.legs(term)
            flavour = leg.particle_class.flavour_index
            others = [i for k, i in enumerate(indices) if head.slot(k) not in (SPIN, flavour)]
            if leg.particle is None or len(indices) > head.rank or any(i < FREE for i in others):
                raise _NotLinear
            sides = (tensors[0].projector if tensors else "LR") if head.spin == "F" else [""]
            states = [State(leg.symbol, side) for side in sides]
        for state in states:
            poly.add_into(row.setdefault(state, {}), coefficient)
    formulas = {state: poly.formula_of(total) for state, total in row.items() if total}
    if not all(map(_is_known, formulas.values())):
        raise _NotLinear
    return formulas


def _generators(theory: Theory, group: Group) -> dict[str, dict[tuple[int, ...], Formula]]:
    """The matrices for each type of index that has numbers for all their components."""
    if group.abelian or group.adjoint in ("Gluon", ""):
        return {}
    found = {}
    for kind, name in {**group.representations, group.adjoint: group.structure_constant}.items():
        table: dict[tuple[int, ...], Formula] = {}
        spans = [range(1, theory.vocabulary.size(its) + 1) for its in (group.adjoint, kind, kind)]
        for a, i, j in product(*spans):
            component = name(i, a, j) if kind == group.adjoint else name(a, i, j)
            terms = theory.expand(theory.ev.evaluate(component), theory.expanded_kinds(True), physical=True)
            formula = poly.formula_of(terms.get((), {}))
            if any(terms) or not _is_known(formula):
                break
            if terms:
                table[a, i, j] = formula * IMAGINARY_UNIT if kind == group.adjoint else formula
        else:
            found[kind] = table
    return found
