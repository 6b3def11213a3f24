"""Read an evaluated expression as a sum of products of fields and tensors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from frcore.algebra import heads, poly
from frcore.algebra.budget import check_size
from frcore.algebra.canonical import FREE, Factor, Term
from frcore.algebra.formula import IMAGINARY_UNIT, Formula, call
from frcore.algebra.heads import METRIC, PAULI, SPIN, Field, Head
from frcore.algebra.terms import add_normal, add_terms, differentiated, flipped_product
from frcore.errors import Diagnostic, FrcoreError
from frcore.language import names as s
from frcore.language import products as p
from frcore.language.chains import barred_first, joined
from frcore.language.entries import items
from frcore.language.products import COLUMN, OPEN, ROW, Products
from frcore.language.scalars import FUNCTION_NAMES, Scalars
from frcore.language.vocabulary import FieldSymbol, Vocabulary, external_index, placeholder
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import has_head
from frcore.wolfram.printer import brief

_MOST_EPSILON_INDICES = 8
_MOST_FACTORS = 64


class Malformed(Exception):
    """A factor whose indices do not fit. The term is marked, and reported if it gives a vertex."""


class Reader:
    def __init__(self, vocabulary: Vocabulary, scalars: Scalars) -> None:
        self._v, self._scalars = vocabulary, scalars
        self._known: dict[Value, Products] = {}
        self._functions: dict[Value, Head] = {}

    def read(self, value: Value) -> Products:
        """The result is shared, and must not be changed."""
        if not isinstance(value, Expr | Symbol):
            return self._scalar(value)
        if isinstance(value, Expr) and value.head is s.Times:
            return self._times(value.args)
        if isinstance(value, Expr) and value.head is s.Plus:
            total: Products = {}
            for term in value.args:
                add_terms(total, self.read(term))
            return total
        found = self._known.get(value)
        if found is None:
            names_made = self._v.names_made
            found = self._factor(value)
            # A name made on the way must be new at every use.
            if names_made == self._v.names_made:
                self._known[value] = found
        return found

    def _scalar(self, value: Value) -> Products:
        return p.scalar(poly.poly_of(self._scalars.formula(value)))

    def _factor(self, value: Expr | Symbol) -> Products:
        head, args = (value.head, value.args) if isinstance(value, Expr) else (value, ())
        field = self._v.fields.get(head) if isinstance(head, Symbol) else None
        try:
            if field is not None:
                if value in self._v.scalars:
                    raise Malformed("the name may be the field or the parameter")
                return self._field(field, args)
            if not isinstance(head, Symbol):
                return self._applied(head, args)
            if head in self._v.tensors:
                return self._tensor(self._v.tensors[head], args)
            found = self._matrix(head.name, args)
            if found is None and isinstance(value, Expr):
                found = self._operation(value)
            return self._scalar(value) if found is None else found
        except Malformed as problem:
            fault = self._fault(value, problem, 0 if field else self._v.legs_in(value))
            # The field stays, so that the term still counts its legs.
            return p.single(field.head, [OPEN] * field.head.rank, fault) if field else p.scalar(fault)

    def _fault(self, value: Value, problem: Malformed, legs: int = 0) -> poly.Poly:
        location = (value.pos if isinstance(value, Expr) else None) or self._v.ev.location
        return poly.poly_of(self._v.fault(Diagnostic(f"in {brief(value)}, {problem}", location), legs))

    def _index(self, value: Value, kind: str = "") -> int:
        if has_head(value, s.Index) and len(value.args) >= 2:
            of_leg = isinstance(value.args[1], Expr) and str(value.args[1].head) == "Ext"
            value = external_index(*value.args[:2]) if of_leg else value.args[1]  # type: ignore[arg-type]
        if isinstance(value, Symbol):
            return OPEN if value is s.OPEN else self._v.index_number(value)
        if not isinstance(value, int):
            raise Malformed(f"{brief(value)} is no index")
        if kind in (heads.LORENTZ, SPIN):
            hint = " (the spinor index comes first, then those declared in Indices)" if kind == SPIN else ""
            hint = " (HC of a spinor is already its bar, and needs no Ga[0])" if value == 0 and not hint else hint
            raise Malformed(f"the number {value} stands in a {kind} slot{hint}")
        if not 1 <= value <= (self._v.size(kind) if kind else 64):
            raise Malformed(f"the index {value} is outside the range of {kind or 'the tensor'}")
        return value

    def _indices(self, args: Sequence[Value], slots: Sequence[str]) -> list[int]:
        if len(args) != len(slots):
            wanted = f"{len(slots)} ({', '.join(kind or 'any' for kind in slots)})" if slots else "none"
            raise Malformed(f"the number of indices is {len(args)}, but must be {wanted}")
        return [self._index(arg, kind) for arg, kind in zip(args, slots, strict=True)]

    def _field(self, field: FieldSymbol, args: tuple[Value, ...]) -> Products:
        head = field.head
        slots = [kind for k, kind in enumerate(head.slots) if k != field.flavour_slot]
        if head.spin in "VT" and len(args) == (1 if head.spin == "V" else 2):
            indices = self._indices(args, slots[: len(args)]) + [OPEN] * (len(slots) - len(args))
        else:
            indices = self._indices(args, slots) if args else [OPEN] * len(slots)
        if field.member:
            indices.insert(field.flavour_slot, field.member)
        return p.single(head, indices, self.phase(head))

    def phase(self, head: Field) -> poly.Poly:
        """With λ^c = e^{iφ} λ, the field is e^{-iφ/2} times a Majorana fermion without a phase."""
        if head.class_name not in self._v.phases:
            return poly.ONE
        angle = self._scalars.formula(self._v.phases[head.class_name])
        return poly.poly_of(call("exp", IMAGINARY_UNIT * angle / 2) ** (1 if head.row else -1))

    def _tensor(self, head: Head, args: tuple[Value, ...]) -> Products:
        if len(args) == head.rank - 2:
            return p.single(head, [*self._indices(args, head.slots[:-2]), ROW, COLUMN])
        return p.single(head, self._indices(args, head.slots) if args else [OPEN] * head.rank)

    def _matrix(self, name: str, args: tuple[Value, ...]) -> Products | None:
        """The tensors that every model has."""
        if name in ("Ga", "ProjM", "ProjP", "si", "sibar", "Sig", "SlashedP"):
            return self._dirac(name, args)
        if not args:
            return None
        if name == "Eps":
            if len(args) > _MOST_EPSILON_INDICES:
                raise Malformed(f"there are more than {_MOST_EPSILON_INDICES} indices, the limit")
            return p.single(heads.epsilon(len(args)), [self._index(arg) for arg in args])
        if name in ("IndexDelta", "KroneckerDelta"):
            kinds = [str(arg.args[0]) for arg in args if has_head(arg, s.Index) and str(arg.args[0]) in self._v.indices]
            return self._tensor(heads.delta(self._v.size(kinds[0]) if kinds else 0), args)
        if name in ("ME", "PauliSigma"):
            return self._tensor(METRIC if name == "ME" else PAULI, args)
        if name in ("FV", "SP") and len(args) == 2 and isinstance(args[0], int):
            if name == "FV":
                return self._tensor(heads.momentum(args[0]), args[1:])
            if isinstance(args[1], int):
                index = self._v.fresh_index()
                return p.times(p.single(heads.momentum(args[0]), [index]), p.single(heads.momentum(args[1]), [index]))
        return None

    def _dirac(self, name: str, args: tuple[Value, ...]) -> Products:
        own = 2 if name == "Sig" else len(args) % 2 if name.startswith("Proj") else 1
        if len(args) not in (own, own + 2):
            raise Malformed(
                f"the number of indices is {len(args)}, but must be {own} or, with spinor indices, {own + 2}"
            )
        spins = self._indices(args[own:], (SPIN, SPIN)) if len(args) > own else [ROW, COLUMN]
        if name == "Ga" and args[0] == 5:
            return p.single(heads.chain(0, "R"), spins) | p.single(heads.chain(0, "L"), spins, poly.constant(-1))
        if name == "SlashedP" and isinstance(args[0], int):
            index = self._v.fresh_index()
            return p.times(p.single(heads.momentum(args[0]), [index]), p.single(heads.chain(1, ""), [index, *spins]))
        vectors = self._indices(args[:own], (heads.LORENTZ,) * own)
        if name == "Sig":
            total: Products = {}
            for sign, order in ((1, vectors), (-1, vectors[::-1])):
                add_terms(total, p.single(heads.chain(2, ""), order + spins, poly.I), Fraction(sign, 2))
            return total
        projector = {"ProjM": "L", "ProjP": "R", "sibar": "L", "si": "R"}.get(name, "")
        return p.single(heads.chain(own, projector), vectors + spins)

    def _operation(self, value: Expr) -> Products | None:
        head, args = value.head, value.args
        if head in (s.Dot, s.TensDot):
            return self._dot(value)
        if head is s.DEL and len(args) == 2:
            index = self._index(args[1], heads.LORENTZ)
            return self._derivative(self.read(args[0]), index, value)
        if head is s.Power and isinstance(args[1], int) and args[1] > 0 and not _is_scalar(base := self.read(args[0])):
            return self._power(base, args[1], compound=has_head(args[0], s.Plus) or has_head(args[0], s.Dot))
        if str(head) in ("Indexed", "Part") and len(args) > 1 and has_head(args[0], s.List):
            return self._element(args[0], [self._index(index) for arg in args[1:] for index in items(arg)])
        if head is s.ACT and len(args) == 3:
            return self._act(*args)
        if len(args) == 1 and head in (s.HC, s.Conjugate, s.ConjugateTranspose, s.Transpose, s.CC, s.left, s.right):
            inner = self.read(args[0])
            if head is s.Transpose:
                return p.transposed(inner)
            if head in (s.left, s.right):
                return p.each(inner, lambda term: [self._projected(term, "L" if head is s.left else "R")])
            inner = p.conjugated(inner, dagger=head in (s.HC, s.ConjugateTranspose))
            return _flipped(inner) if head is s.CC else inner
        if str(head) in ("Re", "Im") and len(args) == 1 and not _is_scalar(inner := self.read(args[0])):
            half = poly.constant(Fraction(1, 2)) if str(head) == "Re" else poly.scaled(poly.I, Fraction(-1, 2))
            total = p.times(p.scalar(half), inner)
            add_terms(total, p.conjugated(total, dagger=False))
            return total
        return self._function(value) if str(head) in FUNCTION_NAMES else None

    def _element(self, array: Value, indices: list[int]) -> Products:
        """The element of an explicit matrix at indices that have no value yet."""
        if has_head(array, s.List) != bool(indices):
            raise Malformed("the number of indices does not fit the array")
        if not has_head(array, s.List):
            return self.read(array)
        total: Products = {}
        for k, element in enumerate(array.args, 1):
            choice = p.single(heads.delta(len(array.args)), (indices[0], k))
            add_terms(total, p.times(choice, self._element(element, indices[1:])))
        return total

    def _derivative(self, inner: Products, index: int, value: Expr) -> Products:
        unknown = _unknown_factors(inner)
        if any(not str(atom).startswith("FR$Fault") for atom in unknown):
            # It may yet be replaced by a field, so its derivative is not zero.
            return p.scalar(poly.poly_of(self._v.unknown_atom(value, self._v.unknown[unknown[0]].diagnostic)))
        inner = p.sealed(inner, {index}, self._v.fresh_index) if any(p.uses(t)[index] > 1 for t in inner) else inner
        return p.each(inner, lambda term: differentiated(term, [index]))

    def _power(self, base: Products, exponent: int, *, compound: bool) -> Products:
        if exponent > _MOST_FACTORS:
            raise FrcoreError(f"a power of fields is above {_MOST_FACTORS}, the limit", self._v.ev.location)
        total = base
        for _ in range(exponent - 1):
            copy = (
                p.sealed(base, None, self._v.fresh_index)
                if compound or any(n > 1 for t in base for n in p.uses(t).values())
                else base
            )
            total = p.times(total, copy)
        return total

    def _times(self, args: Sequence[Value]) -> Products:
        coefficient = poly.ONE
        plain: list[Factor] = []
        odd = 0
        sums = []
        for arg in args:
            products = self.read(arg)
            if len(products) != 1 or has_head(arg, s.Plus):
                sums.append(products)
                continue
            [(term, factor)] = products.items()
            coefficient = poly.multiply(coefficient, factor)
            if term:
                plain += term
                odd += p.is_odd(term)
        if odd > 1 and p.UNORDERED not in plain:
            plain.append(p.UNORDERED)
        total = {p.tidied(plain): coefficient} if coefficient else {}
        for products in self._kept_apart([total, *sums], args)[1:] if sums else ():
            total = p.times(total, products)
        return total

    def _kept_apart(self, factors: list[Products], args: Sequence[Value]) -> list[Products]:
        """An index that a bracket contracts is its own, even if another factor uses the same name."""
        names = [
            {
                i
                for t in f
                for head, indices in t
                if head.role not in ("parameter", "conjugate", "function")
                for i in indices
            }
            for f in factors
        ]
        for k in range(1, len(factors)):
            outside = {i for n, its in enumerate(names) if n != k for i in its & names[k] if i >= FREE}
            # The index of a tensor with AllowSummation makes no pair.
            paired = (p.uses([f for f in t if not f[0].summable]) for t in factors[k])
            reused = sorted({i for uses in paired for i in outside if uses[i] > 1}) if outside else []
            if reused:
                for index, name in ((i, self._v.index_symbol(i).name) for i in reused):
                    if len(squares := self._squares(args, index)) > 1:
                        self._v.report.warn(
                            f"the index {name.partition('$')[0]} is summed in each of two squares: (a.a) (b.b)",
                            next((base.pos for base in squares if base.pos), self._v.ev.location),
                            "(a[i] b[i])^2 evaluates to a[i]^2 b[i]^2. For (a.b)^2, write a[i] b[i] a[j] b[j].",
                        )
                    elif "$" not in name:
                        self._v.report.warn(
                            f"the index {name} is summed inside a bracket, and also used outside it",
                            next((arg.pos for arg in args if has_head(arg, s.Plus) and arg.pos), self._v.ev.location),
                            "frcore keeps the two apart. FeynRules does not, and may give other vertices.",
                        )
                factors[k] = p.sealed(factors[k], set(reused), self._v.fresh_index)
        return factors

    def _squares(self, args: Sequence[Value], index: int) -> list[Expr]:
        """The bases of the powers that sum an index which is free in the base."""
        bases = [arg.args[0] for arg in args if has_head(arg, s.Power)]
        return [b for b in bases if isinstance(b, Expr) and any(p.uses(t)[index] == 1 for t in self.read(b))]

    def _dot(self, dot: Expr) -> Products:
        chains: Products = {(): poly.ONE}
        for k, arg in enumerate(dot.args):
            factor = self.read(arg)
            if 0 < k < len(dot.args) - 1 and _is_unknown_call(arg, factor):
                factor = p.times(factor, self._gap(dot))
            try:
                self._open_kinds(arg)
            except Malformed as problem:
                factor = p.times(p.scalar(self._fault(dot, problem)), factor)  # its fields still count as legs
            check_size(len(chains) * len(factor), "a Dot product")
            following: Products = {}
            for a, c in chains.items():
                for b, d in factor.items():
                    add_normal(following, a + b, poly.multiply(c, d))
            chains = following
        total: Products = {}
        for term, coefficient in chains.items():
            sign, factors = barred_first(joined(term, self._v))
            add_normal(total, p.tidied(factors), coefficient, sign)
        return total

    def _gap(self, dot: Expr) -> Products:
        """Cuts a fermion line at a misspelt matrix. As a number it could vanish with its term, as in P_L P_R."""
        if not any(head.is_field and SPIN in head.slots for arg in dot.args for t in self.read(arg) for head, _ in t):
            return p.scalar(poly.ONE)
        one = heads.chain(0, "")
        return p.times(p.single(one, [ROW, self._v.fresh_index()]), p.single(one, [self._v.fresh_index(), COLUMN]))

    def _open_kinds(self, value: Value) -> set[str]:
        """The types of the suppressed indices in one link of a Dot, which must have a definite order."""
        if has_head(value, s.Plus) or has_head(value, s.Times):
            found: set[str] = set()
            for kinds in map(self._open_kinds, value.args):
                if value.head is s.Times and (shared := sorted(found & kinds)):
                    raise Malformed(
                        f"two factors have suppressed {shared[0] or 'doublet'} indices, "
                        "and Times forgets their order: join them with Dot"
                    )
                found |= kinds
            return found
        slots = [(term, k, term[k][0].slots[n]) for term in self.read(value) for k, n in p.open_slots(term)]
        for (term, k, kind), count in Counter(slot for slot in slots if slot[0][slot[1]][0].is_field).items():
            if count > 1 and kind != heads.LORENTZ:
                raise Malformed(f"{term[k][0].name} has several {kind} indices, which must be written out")
        return {kind for _, _, kind in slots}

    def _applied(self, head: Value, args: tuple[Value, ...]) -> Products:
        """Indices given to a whole expression, as in `(a Z + b A)[mu]`, fill its suppressed ones."""
        inner = self.read(head)

        def fill(term: Term) -> list[list[Factor]]:
            factors, slots = list(term), p.open_slots(term)
            for slot, index in zip(slots, self._indices(args, [term[k][0].slots[n] for k, n in slots]), strict=True):
                p.with_index(factors, slot, index)
            return [factors]

        return inner if _unknown_factors(inner) else p.each(inner, fill)

    def _act(self, matrix: Value, index: Value, target: Value) -> Products:
        kind = str(index.args[0]) if has_head(index, s.Index) else ""
        name = self._index(index)

        def fill(term: Term) -> list[list[Factor]]:
            factors = list(term)
            slots = [(k, n) for k, n in p.open_slots(term) if term[k][0].slots[n] in (kind, heads.ANY)]
            if not slots:
                raise Malformed(f"no suppressed {kind} index is left to act on")
            if len(slots) > 1:
                raise Malformed(f"DC acts on several suppressed {kind} indices, which must be written out")
            p.with_index(factors, slots[0], name)
            return [factors]

        # An ε has no type of its own, and so the open index goes on a delta that has one.
        inner = self._v.fresh_index()
        generator = p.each(
            self.read(matrix), lambda t: [[(h, tuple(inner if i == OPEN else i for i in its)) for h, its in t]]
        )
        opening = p.single(self._v.typed_delta(kind), [OPEN, inner])
        return p.times(p.times(generator, opening), p.each(self.read(target), fill))

    def _projected(self, term: Term, side: str) -> list[Factor]:
        """`left` of a barred spinor is the bar of the left-handed one."""
        factors, counts = list(term), p.uses(term)
        for k, (head, indices) in enumerate(term):
            for n, kind in enumerate(head.slots):
                if kind == SPIN and (indices[n] <= OPEN or counts[indices[n]] == 1):
                    inner = self._v.fresh_index()
                    p.with_index(factors, (k, n), inner)
                    if head.row if isinstance(head, Field) else n == head.rank - 1:
                        outer = COLUMN if indices[n] <= OPEN else indices[n]
                        return [*factors, (heads.chain(0, "R" if side == "L" else "L"), (inner, outer))]
                    return [(heads.chain(0, side), (ROW if indices[n] <= OPEN else indices[n], inner)), *factors]
        raise Malformed("there is no spinor to project")

    def _function(self, value: Expr) -> Products | None:
        """A function of tensor components, such as 1/M[f], is a tensor whose indices are always written out."""
        slots: dict[Value, str] = {}

        def general(part: Value) -> Value:
            if not isinstance(part, Expr):
                return part
            tensor = self._v.tensors.get(part.head) if isinstance(part.head, Symbol) else None
            if tensor is None or tensor.rank != len(part.args):
                return part.with_args(map(general, part.args))
            for arg, kind in zip(part.args, tensor.slots, strict=True):
                if not isinstance(arg, int):
                    slots.setdefault(arg, kind)
            return part.with_args(
                arg if isinstance(arg, int) else placeholder(list(slots).index(arg)) for arg in part.args
            )

        body = general(value)
        if not slots:
            return None
        if body not in self._functions:
            head = self._functions[body] = heads.model_tensor(
                self._v.next_number(), brief(value), "function", tuple(slots.values())
            )
            heads.with_conjugate(head, head.name, "function").summable = head.summable = True
            self._v.functions |= {head: body, head.conjugate: s.Conjugate(body)}
        return self._tensor(self._functions[body], tuple(slots))


def _is_scalar(products: Products) -> bool:
    return not any(products)


def _is_unknown_call(value: Value, products: Products) -> bool:
    if not isinstance(value, Expr) or value.head in (s.Times, s.Power) or not _is_scalar(products):
        return False
    return bool(_unknown_factors(products))


def _unknown_factors(products: Products) -> list[Formula]:
    return [atom for c in products.values() for m in c for atom, _ in m.powers if atom.op == "unknown"]


def _flipped(products: Products) -> Products:
    total: Products = {}
    for term, coefficient in products.items():
        sign, factors = flipped_product(term)
        add_normal(total, p.tidied(factors), coefficient, sign)
    return total
