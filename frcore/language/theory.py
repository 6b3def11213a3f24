"""A loaded model: its vocabulary and definitions, and the way from an expression to vertices."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Collection, Mapping
from functools import cache, cached_property
from itertools import islice
from typing import TYPE_CHECKING

from frcore.algebra import poly
from frcore.algebra.budget import limited
from frcore.algebra.canonical import FREE, Term
from frcore.algebra.formula import Formula
from frcore.algebra.heads import LORENTZ, SPIN, Head
from frcore.algebra.parallel import forked_map, usable_jobs
from frcore.algebra.structures import Tensor
from frcore.algebra.substitute import Substitution
from frcore.algebra.terms import Terms, add_product, add_terms, fields_of
from frcore.errors import Diagnostic, FrcoreError, Location, Report, did_you_mean
from frcore.language import names as s
from frcore.language.building import ModelBuilder
from frcore.language.classes import ClassDeclaration, assign_codes, properties
from frcore.language.closing import Closer
from frcore.language.declarations import Declarations
from frcore.language.definitions import Definitions, left_side
from frcore.language.entries import Entry, flattened
from frcore.language.groups import Group
from frcore.language.parameters import Parameters
from frcore.language.reader import Reader
from frcore.language.scalars import Scalars
from frcore.language.vocabulary import ANY_NUMBER, Vocabulary
from frcore.language.weyl import WeylComponents
from frcore.language.writer import Writer
from frcore.model.model import Model
from frcore.model.parameters import Orders
from frcore.model.particles import COLOUR_INDICES
from frcore.model.vertices import Leg, Vertex
from frcore.rules.derive import BadTerm
from frcore.rules.feynman import feynman_rules
from frcore.rules.orders import OrderCounter
from frcore.rules.selection import Selection
from frcore.wolfram import Evaluator, Expr, Symbol, Value
from frcore.wolfram.expr import has_head, list_of, root_symbol
from frcore.wolfram.rules import is_rule

if TYPE_CHECKING:
    from frcore.language.superfields import Superfields
    from frcore.language.vertex_lists import VertexLists

Flavours = bool | Collection[str]
"""The value of `FlavorExpand`: all flavour indices, none, or those named."""


class Theory:
    def __init__(self, evaluator: Evaluator, declarations: Declarations, report: Report, jobs: int | None = 1) -> None:
        self.ev, self.report, self.declarations, self.jobs = evaluator, report, declarations, jobs
        v = self.vocabulary = Vocabulary(evaluator, report)
        v.lacking |= dict.fromkeys(declarations.form_factors, "form factors")
        self.scalars = Scalars(v)
        self.reader = Reader(v, self.scalars)
        self.closer = Closer(v, self.reader)
        self.writer = Writer(v, self.scalars, self.reader)
        self.parameters = Parameters(v)
        self.classes: list[ClassDeclaration] = []
        self.groups: list[Group] = []
        self._each("M$ClassesDescription", lambda entry: self.classes.append(ClassDeclaration(entry, v)))
        self._each("M$Parameters", self.parameters.declare)
        report.raise_errors()
        self.superfields = self._declare_superfields() if declarations.entries["M$Superfields"] else None
        self._each("M$GaugeGroups", lambda entry: self.groups.append(Group(entry, v)))
        assign_codes(self.classes)
        self.parameters.declare_masses(self.classes)
        self.parameters.add_aliases()
        report.raise_errors()
        self.by_name = {c.symbol.name: c for c in self.classes}
        v.properties = properties(self.classes)
        self.weyl = WeylComponents(self.classes, v)
        evaluator.assign(s.DEFINITIONS, list_of(self._declared_definitions()))
        self._definitions: Definitions | None = None
        self._substitutions: dict[tuple[frozenset[str], bool], Substitution] = {}
        self._model: Model | None = None
        self._values: dict[str, float] = {}
        self._broken: dict[str, Diagnostic] = {}
        self._orders: dict[Value, Orders] = {}

    def _each(self, declarations: str, declare: Callable[[Entry], None]) -> None:
        for entry in self.declarations.entries[declarations]:
            try:
                declare(entry)
            except FrcoreError as error:
                for diagnostic in error.diagnostics:
                    self.report.add(diagnostic)

    def _declare_superfields(self) -> Superfields:
        from frcore.language.superfields import Superfields

        superfields = Superfields(self)
        self._each("M$Superfields", superfields.declare)
        self.report.raise_errors()
        self._each("M$GaugeGroups", superfields.name_boson)
        self.report.raise_errors()
        return superfields

    def _declared_definitions(self) -> list[Value]:
        rules = [rule for group in self.groups for rule in group.definitions]
        for entries in self.declarations.entries.values():
            rules += [rule for entry in entries for rule in flattened(entry.options.get("Definitions"))]
        # Files apply MR$Definitions themselves, and expect it to cover conjugate bosons too.
        for rule in list(rules):
            side = left_side(rule) if isinstance(rule, Expr) and is_rule(rule) else 0
            field = self.vocabulary.fields.get(root) if (root := root_symbol(side)) else None
            if field and field.head.spin in "SVU" and field.head.conjugate is not field.head and isinstance(rule, Expr):
                bar = self.vocabulary.field_symbols[field.head.conjugate, field.member]
                if side is rule.args[0] and not has_head(rule.args[1], s.Condition):
                    rules.append(
                        Expr(
                            s.RuleDelayed,
                            (bar(*side.args) if isinstance(side, Expr) else bar, s.HC(rule.args[1])),
                            rule.pos,
                        )
                    )
        return rules

    @property
    def definitions(self) -> Definitions:
        source = self.ev.own_value(s.DEFINITIONS) or list_of(())
        if self._definitions is None or self._definitions.source is not source:
            self._definitions = Definitions(source, self.vocabulary, self.scalars, self.closer, self.writer)
            self._substitutions, self._model = {}, None
        return self._definitions

    @property
    def model(self) -> Model:
        definitions = self.definitions
        if self._model is None:
            builder = ModelBuilder(self.vocabulary, self.scalars, definitions)
            model = builder.build(self.declarations, self.parameters, self.classes, self.groups)
            self._broken = builder.broken
            self._model = model.with_values(
                {p.name: self._values[p.name] for p in model.external if p.name in self._values}
            )
        return self._model

    def update(self, values: Mapping[str, float]) -> None:
        """Give external parameters new values, which later restrictions keep."""
        self._model = self.model.with_values(values)
        self._values |= {p.name: p.value for p in self._model.external}

    def restrict(self, rules: list[Value]) -> None:
        self.ev.assign(s.DEFINITIONS, list_of([*rules, *flattened(self.definitions.source)]))

    def add_representation(self, group: str, pair: Value, where: Location | None) -> None:
        groups = {g.name: g for g in self.groups}
        if group not in groups:
            raise FrcoreError(f"{group} is no gauge group of the model", where, did_you_mean(group, groups))
        groups[group].add_representation(pair, where)
        self._model = None

    def index_kinds(self, flavours: Flavours) -> frozenset[str]:
        """The index types that a value of `FlavorExpand` names."""
        indices = self.vocabulary.indices
        if isinstance(flavours, bool):
            chosen = {c.flavour_index for c in self.classes if flavours}
            return frozenset(kind for kind, index in indices.items() if kind in chosen or index.unfold)
        for kind in flavours:
            if kind not in indices and not self.vocabulary.declare_index(Symbol(kind)):
                self.report.warn(
                    f"FlavorExpand names {kind}, which is no index", self.ev.location, did_you_mean(kind, indices)
                )
        return frozenset(kind for kind in flavours if kind in indices and kind not in COLOUR_INDICES)

    def expand(
        self,
        value: Value,
        kinds: frozenset[str],
        *,
        physical: bool = False,
        scalar: bool = False,
        most_legs: int | None = None,
    ) -> Terms:
        """Restore indices, write out those of the types `kinds`, and apply the definitions.

        With `physical`, write out whatever else they need, and turn Weyl into Dirac fermions.
        """
        with limited(self.ev.limits.terms):
            terms = self.closer.terms(self.definitions.apply_general(value), scalar=scalar)
            return self._substituted(terms, kinds, physical, most_legs)

    def _substituted(self, terms: Terms, kinds: frozenset[str], physical: bool, most_legs: int | None) -> Terms:
        definitions = self.definitions
        if (kinds, physical) not in self._substitutions:
            sizes = {kind: self.vocabulary.size(kind) for kind in kinds}
            self._substitutions[kinds, physical] = (
                Substitution(self._physical, sizes, cache(self._needs))
                if physical
                else Substitution(definitions.template, sizes)
            )
        substitution, v = self._substitutions[kinds, physical], self.vocabulary
        shares = substitution.shares(terms, usable_jobs(self.jobs))
        total, *others = forked_map(
            lambda share: definitions.resolve_terms(substitution(share, most_legs)),
            shares,
            v.heads() if len(shares) > 1 else (),
            lambda: (len(v.unknown), len(v.functions), self.report.count),
        )
        for other in others:
            add_terms(total, other)
        return total

    def _needs(self, head: Head) -> dict[str, int]:
        if head.role in ("parameter", "conjugate") and head.name not in self.model.tensors:
            return {kind: self.vocabulary.size(kind) for kind in head.slots}  # some component is unknown
        return {**self.definitions.needs(head), **self.weyl.needs(head)}

    def _physical(self, head: Head, pattern: tuple[int, ...]) -> Terms | None:
        found = self.definitions.template(head, pattern)
        if found is None and head.role == "generator" and head.slots[1] == "Colourb":
            # The generators of the antitriplet are minus the transposed ones of the triplet.
            triplet = next(
                (t for t in self.vocabulary.tensors.values() if t.label == "T" and t.slots[1:2] == ("Colour",)), None
            )
            if triplet is not None:
                found = {}
                add_product(found, [(triplet, (pattern[0], pattern[2], pattern[1]))], poly.constant(-1))
        return self.weyl.template(head, pattern) if found is None else found

    def expression(self, terms: Terms) -> Value:
        """Terms as an expression. Its summed indices are new, so that it can be multiplied by any other."""
        return self.writer.expression(terms, self.ev.unique("i").name)

    def lagrangian(
        self, value: Value, flavours: Flavours = False, least_legs: int = 3, most_legs: int | None = None
    ) -> Terms:
        """The terms in physical fields. A malformed one is an error if it has `least_legs`, and else is dropped."""
        kinds = self.index_kinds(False) | (frozenset() if isinstance(flavours, bool) else self.index_kinds(flavours))
        sound: Terms = {}
        faults: dict[Diagnostic, bool] = {}
        for term, coefficient in self.expand(value, kinds, physical=True, scalar=True, most_legs=most_legs).items():
            fields = fields_of(term)
            gives_vertex = len(fields) >= least_legs
            if self.vocabulary.unknown:
                legs = len(fields) + sum(head.odd for head, _ in fields) % 2  # a lone fermion has a partner somewhere
                coefficient = {m: c for m, c in coefficient.items() if self._is_sound(m, least_legs - legs, faults)}
            unphysical = [head for head, _ in fields if self.by_name[head.class_name].unphysical]
            if coefficient and unphysical:
                if gives_vertex:
                    self._report_unphysical(self.by_name[unphysical[0].class_name])
            elif coefficient and all(index < FREE for _, indices in term for index in indices):
                sound[term] = coefficient
        self._report_faults(faults)
        return sound

    def _is_sound(self, m: poly.Monomial, missing_legs: int, faults: dict[Diagnostic, bool]) -> bool:
        """A term that lacks legs for a vertex may still hide them in what has no meaning, as in Exp[phi]."""
        unknown = [(self.vocabulary.unknown[node], n) for node, n in _unknown_atoms(m)]
        gives_vertex = missing_legs <= 0 or missing_legs <= sum(
            n * self.vocabulary.legs_in(u.value) for u, n in unknown
        )
        # Gauge-fixing terms are right as they are, and matter only to the propagators.
        causes = [u.diagnostic for u, _ in unknown if gives_vertex or not has_head(u.value, Symbol("GaugeXi"))]
        causes += [self._broken[name] for name in _names(m) if name in self._broken] if self._broken else []
        for cause in causes:
            faults[cause] = gives_vertex or faults.get(cause, False)
        return not (causes or unknown)

    def _report_faults(self, faults: Mapping[Diagnostic, bool]) -> None:
        """Each once: as an error if it reaches a vertex in any term."""
        for cause, gives_vertex in faults.items():
            if gives_vertex:
                self.report.add(cause)
            else:
                self.report.warn(
                    f"{cause.message}; its term gives no vertex, and is left out", cause.location, cause.hint
                )
        self.report.raise_errors()

    def _report_unphysical(self, c: ClassDeclaration) -> None:
        if self.superfields and (advice := self.superfields.advice.get(c.symbol.name)):
            hint = advice
        elif c.spin == "W":
            hint = "Name it in the WeylComponents of a fermion, or give it Definitions."
        else:
            hint = "Its Definitions must give every component in terms of physical fields."
        self.report.error(f"the unphysical field {c.symbol} is left in a vertex", c.entry.location, hint)

    def require_sound(self, terms: Terms, what: str) -> None:
        faults: dict[Diagnostic, bool] = {}
        for term, coefficient in terms.items():
            for m in coefficient:
                self._is_sound(m, 0, faults)
            counts = Counter(index for _, indices in term for index in indices if not 0 < index < FREE)
            if any(n == 1 for n in counts.values()) or any(head.role == "momentum" for head, _ in term):
                self.report.error(f"the indices or momenta of {what} do not fit its legs", self.ev.location)
        self._report_faults(faults)

    def legs(self, term: Term) -> list[Leg]:
        classes = {c.name: c for c in self.model.classes}
        legs = []
        for head, indices in fields_of(term):
            its, slot = classes[head.class_name], self.vocabulary.flavour_slots.get(head.class_name)
            member = 1 if slot is None else indices[slot]
            particle = its.members[member - 1] if 0 < member <= len(its.members) else None
            legs.append(Leg(particle_class=its, particle=particle, anti=head.anti))
        return legs

    def orders(self, factor: Value) -> Orders:
        """The interaction orders of one factor of a product."""
        orders = self._orders.get(factor)
        if orders is None:
            model, counter = self.model, OrderCounter(self.model)
            orders = ()
            for term, coefficient in islice(self.reader.read(factor).items(), 1):
                m = next(iter(coefficient))
                known = all(name in model.parameters for name in poly.monomial_formula(m).names)
                orders = counter.with_tensors(
                    counter.of_monomial(m) if known else (),
                    tuple(Tensor(h.name, ()) for h, _ in term if not h.is_field),
                )
            self._orders[factor] = orders
        return orders

    @cached_property
    def vertex_lists(self) -> VertexLists:
        from frcore.language.vertex_lists import VertexLists

        return VertexLists(self)

    def expanded_kinds(self, flavours: Flavours) -> frozenset[str]:
        """The index types over which vertices are expanded."""
        if flavours is not True:
            return self.index_kinds(False) | self.index_kinds(flavours)
        kept = {kind for c in self.classes if not c.unphysical for kind in c.indices} - self.index_kinds(True)
        return frozenset(self.vocabulary.indices.keys() - kept - {LORENTZ, SPIN, *COLOUR_INDICES})

    def vertices(
        self, value: Value, flavours: Flavours, selection: Selection, progress: Callable[[int, int], None]
    ) -> tuple[Vertex, ...]:
        model = self.model
        terms = self.lagrangian(value, flavours, selection.min_particles, selection.max_particles)
        try:
            with limited(self.ev.limits.terms):
                return feynman_rules(
                    model, terms, self.expanded_kinds(flavours), selection, progress, usable_jobs(self.jobs)
                )
        except BadTerm as error:
            fields = " ".join(head.name for head, _ in fields_of(error.term))
            # Terms keep no lines this far, so name the statement, or else the last field's declaration.
            where = self.ev.location or self.by_name[fields_of(error.term)[-1][0].class_name].entry.location
            raise FrcoreError(f"in a term with the fields {fields}, {error.args[0]}", where) from None


@cache
def _unknown_atoms(m: poly.Monomial) -> list[tuple[Formula, int]]:
    """Each with its power. Inside a function or a denominator, it occurs to any power."""
    return [
        (node, int(n) if node is atom and n > 0 and n == int(n) else ANY_NUMBER)
        for atom, n in m.powers
        for node in atom.nodes()
        if node.op == "unknown"
    ]


@cache
def _names(m: poly.Monomial) -> list[str]:
    return poly.monomial_formula(m).names
