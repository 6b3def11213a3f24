"""The `.mod` and `.gen` files of one export."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from fr_feynarts.check import needs_dirac_indices
from fr_feynarts.classes import Descriptions, Fields
from fr_feynarts.couplings import Couplings
from fr_feynarts.kinematics import Element, element_text, generic_field
from fr_feynarts.names import Names
from fr_feynarts.wolfram import WolframPrinter, apply, listed, string
from frcore import FrcoreError, Model, Output, Vertex

_BUILT_IN_TENSORS = {
    "delta": [],
    "Eps": ["IndexEps[e1x1__Integer] := Signature[{e1x1}]"],
    "PauliSigma": ["PauliSigma[e1x1_Integer, e1x2_Integer, e1x3_Integer] := PauliMatrix[e1x1][[e1x2, e1x3]]"],
}


def stem(output: Output) -> str:
    """The files have the name of their folder, as in FeynRules."""
    return output.folder.resolve().name or "model"


class Writer:
    def __init__(self, model: Model, vertices: Sequence[Vertex], options: Mapping[str, Any], output: Output) -> None:
        self._model, self._vertices, self._options, self._output = model, vertices, options, output
        self._names = Names(model)
        self._fields = Fields(model, vertices)
        self._without_goldstones = self._fields.without_goldstones() if options["unitary_propagators"] else []
        self._unitary = self._without_goldstones if options["generic_file"] else []
        self._descriptions = Descriptions(model, self._fields, self._names, output, self._unitary)

    def write(self) -> None:
        model, names, fields, output = self._model, self._names, self._fields, self._output
        couplings = Couplings(model, self._vertices, fields, names, self._options["coupling_rename"])
        if self._options["generic_file"]:
            vectors = couplings.kinematic_vectors()
            matrices = list(couplings.matrices(vectors))
            self._write_generic(vectors)
        else:
            if mixing := next((field.source for field in fields.all if field.mixes == "SV"), None):
                message = f"FeynArts' Lorentz.gen has no working propagator for the mixing field {mixing.name}"
                raise FrcoreError(message, mixing.location, "Export with GenericFile -> True.")
            matrices = list(couplings.matrices_for_lorentz_gen())
        tensors = [
            line for name in sorted(couplings.tensors | self._descriptions.tensors) for line in self._tensor(name)
        ]
        output.render(
            f"{stem(output)}.mod",
            "classes.mod.jinja",
            package="fr_feynarts",
            name=string(model.name),
            information={string(key): listed(map(string, texts)) for key, texts in model.information.items()},
            translation={string(field.symbol): field.label for field in fields.all},
            goldstones=listed(field.label for field in fields.all if field.members[0].goldstone_of),
            index_ranges=list(self._descriptions.index_ranges()),
            classes=self._descriptions.entries,
            definitions=self._descriptions.definitions,
            tensors=tensors,
            matrices=matrices,
            abbreviations=couplings.abbreviations,
            renamed={new: string(old) for new, old in names.renamed.items()},
            symbols=list(map(string, names.symbols)),
        )
        self._tell()

    def _write_generic(self, vectors: Mapping[str, tuple[int, list[Element]]]) -> None:
        dirac_indices = needs_dirac_indices(self._vertices, self._options["dirac_indices"])
        couplings = [
            (
                [generic_field(spin, leg, dirac_indices) for leg, spin in enumerate(spins, 1)],
                apply(f"G[{symmetry:+}]", *(f"sign{leg} {spin}[class{leg}]" for leg, spin in enumerate(spins, 1))),
                [element_text(element, dirac_indices) for element in elements],
            )
            for spins, (symmetry, elements) in vectors.items()
        ]
        mixes = {field.mixes for field in self._fields.all}
        unitary = {p.mass for p in self._unitary}
        masses = dict.fromkeys(["ZERO", *(p.mass for p in self._model.particles if p.spin == "V")])
        self._output.render(
            f"{stem(self._output)}.gen",
            "generic.gen.jinja",
            package="fr_feynarts",
            dirac_indices=dirac_indices,
            spin_two=any(c.spin == "T" for c in self._model.PartList),
            unitary_terms={self._names.parameter(mass): mass in unitary for mass in masses} if unitary else {},
            heads={s: [s, apply("Mix", s, s)] if s * 2 in mixes else [s] for s in "FSUTV"},
            scalar_vector="SV" in mixes,
            couplings=couplings,
        )

    def _tensor(self, name: str) -> Iterator[str]:
        if name in _BUILT_IN_TENSORS:
            yield from _BUILT_IN_TENSORS[name]
            return
        symbol, tensor = self._names.tensor(name), self._model.tensors.get(name)
        if tensor is None:
            self._output.warn(f"the tensor {name} has no values, and stays a symbol in the couplings")
            return
        printer = WolframPrinter(self._names)
        components = {apply(symbol, *indices): printer(formula) for indices, formula in tensor.components.items()}
        yield f"Clear[{symbol}]"
        yield from (f"{component} = {text}" for component, text in components.items() if text != "0")
        if "0" in components.values():
            yield f"{apply(symbol, *['_Integer'] * len(tensor.indices))} = 0"
        if symbol == "CKM":  # FormCalc's name for the conjugate
            yield "CKMC[e1x1__Integer] := Conjugate[CKM[e1x1]]"

    def _tell(self) -> None:
        output, name = self._output, stem(self._output)
        if renamed := [f"{old} is {new}" for new, old in self._names.renamed.items()]:
            some = ", ".join(renamed[:8]) + (", and more in FR$RenamedSymbols" if len(renamed) > 8 else "")
            output.note(f"To keep clear of Mathematica, FeynArts and FormCalc, {some}.")
        for field in (field for field in self._fields.all if field.mixes):
            message = f"the mixing field {field.symbol} gets a standard propagator, which is not from the Lagrangian"
            hint = "See the README of fr-feynarts."
            if field.mixes == "SV":
                hint += " FeynArts inserts it only if $GenericMixing = True is set before the model is initialised."
            output.warn(message, field.source.location, hint)
        vectors = ", ".join(p.symbol for p in self._without_goldstones)
        if self._unitary:
            output.note(f"No Goldstone boson interacts for {vectors}, so the propagators are those of unitary gauge.")
        elif vectors:
            hint = "Export with GenericFile -> True, which gives them the propagators of unitary gauge."
            output.warn(f"no Goldstone boson interacts for {vectors}, but Lorentz.gen expects one", hint=hint)
        if not self._options["generic_file"] and (output.folder / f"{name}.gen").exists():
            output.warn(f"{output.folder / name}.gen is not from this export, whose couplings are for Lorentz.gen")
        path = string(str(output.folder / name))
        generic = path if self._options["generic_file"] else '"Lorentz"'
        output.note(f"In FeynArts: InsertFields[..., Model -> {path}, GenericModel -> {generic}]")
