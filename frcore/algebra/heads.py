"""The fields and tensors that a term is made of."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

LORENTZ, SPIN, ANY = "Lorentz", "Spin", ""
_TENSORS = 1 << 20
_PROJECTORS = ("", "L", "R")


class Head(int):
    """A field or a tensor. As an integer it sorts and hashes fast; fields sort first.

    `slots` gives the type of each index, or ANY where it takes its partner's. `symmetry` is +1 or -1 if
    the slots in `symmetric` commute or anticommute. Complex conjugation gives `conjugate`, with the last
    two indices exchanged if `transposes`.
    """

    name: str
    label: str
    """Its name in a vertex: the tensors of SU(3) have fixed ones."""
    role: str
    slots: tuple[str, ...]
    rank: int
    weights: tuple[int, ...]
    conjugate: Head  # type: ignore[assignment]  # hides the method of int
    symmetry = 0
    symmetric = slice(0, 0)
    transposes = False
    is_field = False
    odd = False
    reducible = False
    """Whether a simplification may apply to it."""
    unitary = False
    summable = False
    """`AllowSummation`: its indices do not count towards the two of a contraction."""
    size = 0
    projector = ""
    recipe: tuple[Callable[..., Head], tuple[object, ...]] | None = None
    """How another process gets the same built-in tensor."""

    def __new__(cls, number: int, name: str, role: str, slots: tuple[str, ...]) -> Head:
        self = super().__new__(cls, number)
        self.name, self.role, self.slots, self.rank, self.conjugate = name, role, slots, len(slots), self
        self.label = "delta" if role == "delta" else name
        # One fingerprint for each slot, and a last one for derivatives.
        self.weights = tuple(hash((number, k, 7919)) >> 24 for k in range(len(slots) + 1))
        return self

    def __repr__(self) -> str:
        return self.name

    __str__ = __repr__

    def with_symmetry(self, sign: int, start: int = 0, stop: int | None = None) -> Head:
        self.symmetry, self.symmetric = sign, slice(start, self.rank if stop is None else stop)
        shared = range(self.rank)[self.symmetric]
        self.weights = tuple(self.weights[start if k in shared else k] for k in range(self.rank + 1))
        return self

    def slot(self, position: int) -> str:
        """The type of an index. Those past the last slot are derivatives."""
        return self.slots[position] if position < self.rank else LORENTZ


class Field(Head):
    """One form of a class of fields. It annihilates the particle, or with `anti` the antiparticle.

    A spinor is a column, or the `row` made from that column by ψ^T C. So ψ̄ is the row of the antiparticle,
    and ψ^c its column. `flipped` exchanges row and column. A Weyl spinor counts as one chirality of a
    four-component one.
    """

    is_field = True
    class_name: str
    spin: str
    anti = False
    row = False
    flipped: Field
    conjugate: Field


def field_forms(number: int, name: str, spin: str, indices: tuple[str, ...], self_conjugate: bool) -> Field:
    """Make the forms of class `number`, and return the plain one."""
    spinor = spin in "FW"
    slots = {"F": (SPIN,), "W": (SPIN,), "V": (LORENTZ,), "T": (LORENTZ, LORENTZ)}.get(spin, ()) + indices
    antis = (False,) if self_conjugate and spin != "W" else (False, True)
    forms: dict[tuple[bool, bool], Field] = {}
    for anti in antis:
        for row in (False, True) if spinor else (False,):
            barred = row if spin == "F" else anti
            form = Field(4 * number + 2 * (not anti) + (not row), name + "bar" * barred, "field", slots)
            assert isinstance(form, Field)
            form.class_name, form.spin, form.anti, form.row, form.odd = name, spin, anti, row, spin in "FWU"
            if spin == "F" and not self_conjugate and anti != row:
                form.name = f"CC[{form.name}]"
            if spin == "T":
                form.with_symmetry(1, 0, 2)
            forms[anti, row] = form
    for (anti, row), form in forms.items():
        form.flipped = forms[anti, spinor and not row]
        form.conjugate = forms[len(antis) > 1 and not anti, spinor and not row]
    return forms[False, False]


def model_tensor(number: int, name: str, role: str, slots: tuple[str, ...]) -> Head:
    """A tensor that a model declares. It takes `number` and leaves the next for its conjugate."""
    return Head(2 * _TENSORS + number, name, role, slots)


def with_conjugate(head: Head, name: str, role: str) -> Head:
    other = head.conjugate = Head(head + 1, name, role, head.slots)
    other.conjugate = head
    return other


def _builtin(family: int, number: int, name: str, role: str, slots: tuple[str, ...]) -> Head:
    head = Head(_TENSORS + (family << 12) + number, name, role, slots)
    head.reducible = role != "momentum"
    head.recipe = _rebuilt, (family, number)
    return head


def _rebuilt(family: int, number: int) -> Head:
    if family == 1:
        return epsilon(number // 2, oversized=True) if number & 1 else epsilon(number // 2)
    if family == 2:
        return chain(number // 3, _PROJECTORS[number % 3])
    return delta(number) if family == 0 else momentum(number) if family == 3 else (METRIC, PAULI)[number]


@cache
def delta(size: int) -> Head:
    """The Kronecker delta of an index with `size` values; 0 if that is unknown."""
    head = _builtin(0, size, "IndexDelta", "delta", (ANY, ANY)).with_symmetry(1)
    head.size = size
    return head


@cache
def epsilon(rank: int, *, oversized: bool = False) -> Head:
    """The Levi-Civita tensor. With Lorentz indices, ε^{0123} = -1.

    It is `oversized` if its indices have more values than it has slots. Then it is only the sign of their order.
    """
    head = _builtin(1, 2 * rank + oversized, "Eps", "epsilon", (ANY,) * rank).with_symmetry(-1)
    head.size = 0 if oversized else rank
    return head


@cache
def chain(length: int, projector: str) -> Head:
    """γ^{μ1} … γ^{μn} P, with the indices μ1 … μn, row, column."""
    head = _builtin(2, 3 * length + _PROJECTORS.index(projector), "chain", "chain", (LORENTZ,) * length + (SPIN, SPIN))
    head.projector = projector
    return head


@cache
def momentum(leg: int) -> Head:
    """The momentum of a leg, in a vertex that is read back."""
    head = _builtin(3, leg, "FV", "momentum", (LORENTZ,))
    head.size = leg
    return head


METRIC = _builtin(4, 0, "ME", "delta", (LORENTZ, LORENTZ)).with_symmetry(1)
METRIC.size = 4
PAULI = _builtin(4, 1, "PauliSigma", "pauli", (ANY, ANY, ANY))
PAULI.transposes = True
