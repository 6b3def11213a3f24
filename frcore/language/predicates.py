"""What kind of field or parameter an expression is."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from frcore.algebra.heads import LORENTZ, SPIN
from frcore.language import names as s
from frcore.language.classes import ClassDeclaration
from frcore.language.scalars import FUNCTION_NAMES
from frcore.model.parameters import TensorParameter
from frcore.wolfram import Expr, Symbol, Value
from frcore.wolfram.expr import has_head, root_symbol

if TYPE_CHECKING:
    from frcore.language.theory import Theory

_SPINOR = (SPIN, SPIN)
_BUILTIN: dict[str, tuple[str, ...]] = {
    **dict.fromkeys(("Ga", "si", "sibar"), (LORENTZ, *_SPINOR)),
    **dict.fromkeys(("ProjM", "ProjP"), _SPINOR),
    "Sig": (LORENTZ, LORENTZ, *_SPINOR),
    "ME": (LORENTZ, LORENTZ),
}
_UNTYPED = ("Eps", "IndexDelta", "PauliSigma")


def _bare(value: Value, *wrappers: Symbol) -> Value:
    while isinstance(value, Expr) and value.head in wrappers and value.args:
        value = value.args[0]
    return value


def field_class(theory: Theory, value: Value) -> ClassDeclaration | None:
    """The class of a field, which may have indices, derivatives or a conjugation."""
    root = root_symbol(_bare(value, s.DEL, s.CC, s.HC, s.left, s.right))
    field = theory.vocabulary.fields.get(root) if root else None
    return theory.by_name[field.head.class_name] if field else None


def _tensor_name(value: Value) -> Symbol | None:
    return root_symbol(_bare(value, s.Conjugate, s.HC, s.Transpose, s.ConjugateTranspose))


def is_tensor(theory: Theory, value: Value) -> bool:
    name = _tensor_name(value)
    return name is not None and (name in theory.vocabulary.tensors or name.name in (*_BUILTIN, *_UNTYPED, "TensDot"))


def is_number(theory: Theory, value: Value) -> bool:
    """Whether it commutes with everything: a number, a parameter, or a tensor with all its indices."""
    if theory.scalars.is_scalar(value):
        return True
    if not isinstance(value, Expr):
        return False
    name = str(value.head)
    if name in FUNCTION_NAMES:
        return all(is_number(theory, arg) for arg in value.args)
    if name in ("FV", "SP") or has_head(value.head, s.TensDot):
        return len(value.args) == 2
    return name in _BUILTIN and len(value.args) >= len(_BUILTIN[name])


def is_complex(theory: Theory, value: Value) -> bool:
    if not is_number(theory, value):
        return False
    formula = theory.scalars.formula(value)
    if all(node.op != "unknown" for node in formula.nodes()):
        return not formula.is_real
    assert isinstance(value, Expr)
    if str(value.head) in FUNCTION_NAMES:
        return str(value.head) not in ("Re", "Im", "Abs") and any(is_complex(theory, arg) for arg in value.args)
    return _is_complex_tensor(theory, value)


def _is_complex_tensor(theory: Theory, value: Value) -> bool:
    name = _tensor_name(value)
    head = theory.vocabulary.tensors.get(name) if name else None
    if head is not None:
        return head.conjugate is not head or head.transposes
    return is_tensor(theory, value) and str(name) not in ("ME", "Eps", "IndexDelta")


def index_list(theory: Theory, value: Value) -> tuple[str, ...] | None:
    """The types of index of a field or tensor. A member of a class lacks the flavour index."""
    name = root_symbol(_bare(value, s.CC, s.Conjugate, s.HC))
    if name is None:
        return None
    if field := theory.vocabulary.fields.get(name):
        return tuple(kind for k, kind in enumerate(field.head.slots) if k != field.flavour_slot)
    if name in theory.vocabulary.tensors:
        return theory.vocabulary.tensors[name].slots
    return () if name in theory.vocabulary.scalars else _BUILTIN.get(name.name)


def majorana_phase(theory: Theory, value: Value) -> Value | None:
    """The φ of λ^c = e^{iφ} λ, or None for anything but a field."""
    c = field_class(theory, value)
    return None if c is None else theory.vocabulary.phases.get(c.symbol.name, 0)


Predicate = Callable[["Theory", Value], bool]


def _field(spins: str, self_conjugate: bool | None = None) -> Predicate:
    def test(theory: Theory, value: Value) -> bool:
        c = field_class(theory, value)
        return c is not None and c.spin in spins and self_conjugate in (None, c.self_conjugate)

    return test


def _matrix(has: Callable[[TensorParameter], bool]) -> Predicate:
    def test(theory: Theory, value: Value) -> bool:
        tensor = theory.model.tensors.get(str(_tensor_name(value)))
        return tensor is not None and has(tensor)

    return test


def _is_hermitian(theory: Theory, value: Value) -> bool:
    name = _tensor_name(value)
    head = theory.vocabulary.tensors.get(name) if name else None
    entries = [t.entry for t in theory.parameters.tensors if t.head is head and t.entry]
    return name is s.PauliSigma or bool(head and head.transposes) or any(e.flag("Hermitian") for e in entries)


PREDICATES: dict[str, Predicate] = {
    "FieldQ": _field("SFVTUW"),
    # As in FeynRules, everything that anticommutes.
    "FermionQ": _field("FWU"),
    "BosonQ": _field("SVT"),
    "SelfConjugateQ": _field("SFVTU", True),
    "ScalarFieldQ": _field("S"),
    "DiracFieldQ": _field("F", False),
    "MajoranaFieldQ": _field("F", True),
    "WeylFieldQ": _field("W"),
    "VectorFieldQ": _field("V"),
    "Spin2FieldQ": _field("T"),
    "GhostFieldQ": _field("U"),
    "numQ": is_number,
    "CnumQ": is_complex,
    "TensQ": is_tensor,
    "CompTensQ": _is_complex_tensor,
    "UnitaryQ": _matrix(lambda tensor: tensor.unitary or tensor.orthogonal),
    "HermitianQ": _is_hermitian,
    "OrthogonalQ": _matrix(lambda tensor: tensor.orthogonal),
}
