"""The ToolBox of FeynRules, for Python."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from typing import TYPE_CHECKING, TypedDict, Unpack

from frcore.checks.charges import declared_numbers
from frcore.errors import FrcoreError, did_you_mean
from frcore.language import predicates
from frcore.language.sectors import sector
from frcore.rules.selection import Selection
from frcore.wolfram import Symbol, Value, input_form

if TYPE_CHECKING:
    from frcore.language.interpreter import Interpreter
    from frcore.language.theory import Flavours, Theory
    from frcore.modelling import Expression


class LegOptions(TypedDict, total=False):
    """The options of `SelectVertices`. Particles go by their symbols in the Lagrangian, such as `ebar`."""

    min_particles: int
    max_particles: int | None
    select_particles: Iterable[Sequence[str]] | None
    contains: Iterable[str]
    free: Iterable[str]


class TermOptions(LegOptions, total=False):
    """The options with which `FeynmanRules` selects terms."""

    min_canonical_dimension: int | None
    max_canonical_dimension: int | None


def selection_of(theory: Theory, options: TermOptions, min_particles: int = 0) -> Selection:
    known = TermOptions.__annotations__
    for name in options:
        if name not in known:
            raise TypeError(f"there is no option {name}. {did_you_mean(name, known)}".strip())

    def fields(names: Iterable[str]) -> tuple[str, ...]:
        found = (names,) if isinstance(names, str) else tuple(names)
        for name in found:
            if Symbol(name) not in theory.vocabulary.fields:
                hint = did_you_mean(name, map(str, theory.vocabulary.fields))
                raise FrcoreError(f"{name} is no field of {theory.model.name}", hint=hint)
        return found

    wanted = options.get("select_particles")
    contents = None if wanted is None else list(wanted)
    if contents and all(isinstance(item, str) for item in contents):
        contents = [[str(item) for item in contents]]
    return Selection(
        min_particles=options.get("min_particles", min_particles),
        max_particles=options.get("max_particles"),
        min_canonical_dimension=options.get("min_canonical_dimension"),
        max_canonical_dimension=options.get("max_canonical_dimension"),
        select_particles=None if contents is None else tuple(map(fields, contents)),
        contains=fields(options.get("contains", ())),
        free=fields(options.get("free", ())),
    )


def flavours_of(flavor_expand: bool | Collection[str]) -> Flavours:
    return [flavor_expand] if isinstance(flavor_expand, str) else flavor_expand


class _Question:
    def __init__(self, command: str) -> None:
        self._test = predicates.PREDICATES[command]
        self.__doc__ = f"Like `{command}`."

    def __get__(self, toolbox: ToolBox | None, owner: object = None) -> Callable[[str], bool]:
        def ask(expression: str) -> bool:
            assert toolbox is not None
            return self._test(toolbox._interpreter.theory, toolbox._value(expression))

        ask.__doc__ = self.__doc__
        return ask


class ToolBox:
    """Questions about a model's symbols, and parts of its Lagrangians, from `Session.toolbox`.

    Symbols and Lagrangians are Wolfram Language text. A part of a Lagrangian can be passed on as a Lagrangian.
    """

    def __init__(self, interpreter: Interpreter, lagrangian: Callable[[str | Expression], Value]) -> None:
        self._interpreter, self._lagrangian = interpreter, lagrangian

    is_field = _Question("FieldQ")
    is_fermion = _Question("FermionQ")
    is_boson = _Question("BosonQ")
    is_self_conjugate = _Question("SelfConjugateQ")
    is_scalar = _Question("ScalarFieldQ")
    is_dirac = _Question("DiracFieldQ")
    is_majorana = _Question("MajoranaFieldQ")
    is_vector = _Question("VectorFieldQ")
    is_spin2 = _Question("Spin2FieldQ")
    is_ghost = _Question("GhostFieldQ")
    is_number = _Question("numQ")
    is_complex = _Question("CnumQ")
    is_tensor = _Question("TensQ")
    is_complex_tensor = _Question("CompTensQ")
    is_unitary = _Question("UnitaryQ")
    is_hermitian = _Question("HermitianQ")
    is_orthogonal = _Question("OrthogonalQ")

    @property
    def quantum_numbers(self) -> tuple[str, ...]:
        """The names of all that the model declares."""
        return tuple(declared_numbers(self._interpreter.theory.model))

    def indices(self, symbol: str) -> tuple[str, ...]:
        """The types of index of a field or tensor, with the spinor or Lorentz index."""
        kinds = predicates.index_list(self._interpreter.theory, self._value(symbol))
        if kinds is None:
            raise FrcoreError(f"{symbol} is no field or tensor with indices of a fixed type")
        return kinds

    def majorana_phase(self, field: str) -> str:
        """The φ of λ^c = e^{iφ} λ."""
        phase = predicates.majorana_phase(self._interpreter.theory, self._value(field))
        if phase is None:
            raise FrcoreError(f"{field} is no field")
        return input_form(phase)

    def expand_indices(
        self, lagrangian: str | Expression, *, flavor_expand: Flavours = False, **options: Unpack[TermOptions]
    ) -> str:
        """The Lagrangian in physical fields, with every index written."""
        return self._sector("all", lagrangian, flavor_expand, options)

    def kinetic_terms(
        self, lagrangian: str | Expression, *, flavor_expand: Flavours = False, **options: Unpack[TermOptions]
    ) -> str:
        """The terms with two fields and derivatives."""
        return self._sector("kinetic", lagrangian, flavor_expand, options)

    def mass_terms(
        self, lagrangian: str | Expression, *, flavor_expand: Flavours = False, **options: Unpack[TermOptions]
    ) -> str:
        """The terms with two fields and no derivative."""
        return self._sector("mass", lagrangian, flavor_expand, options)

    def quadratic_terms(
        self, lagrangian: str | Expression, *, flavor_expand: Flavours = False, **options: Unpack[TermOptions]
    ) -> str:
        """The terms with two fields."""
        return self._sector("quadratic", lagrangian, flavor_expand, options)

    def interaction_terms(
        self, lagrangian: str | Expression, *, flavor_expand: Flavours = False, **options: Unpack[TermOptions]
    ) -> str:
        """The terms with three fields or more."""
        return self._sector("interaction", lagrangian, flavor_expand, options)

    def select_field_content(self, lagrangian: str | Expression, contents: Iterable[Sequence[str]]) -> str:
        """The terms with exactly one of these lists of fields."""
        return self._sector("all", lagrangian, False, {"select_particles": contents})

    def _sector(
        self, name: str, lagrangian: str | Expression, flavor_expand: bool | Collection[str], options: TermOptions
    ) -> str:
        theory = self._interpreter.theory
        selection = selection_of(theory, options)
        value = sector(theory, self._lagrangian(lagrangian), name, flavours_of(flavor_expand), selection)
        theory.report.raise_errors()
        return input_form(value)

    def _value(self, text: str) -> Value:
        return self._interpreter.evaluator.run(text)
