"""The Python face of the core."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from frcore.errors import FrcoreError, Report
from frcore.language.entries import flattened
from frcore.language.interpreter import Interpreter
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.registry import Registry
from frcore.rules.selection import Selection
from frcore.wolfram import Limits, Value, input_form, plus

if TYPE_CHECKING:
    from frcore.modelling import Expression, ModelSpec


class Session:
    """One model with its definitions, like one Mathematica kernel. Sessions are independent of each other.

    Warnings go to `report`, by default to standard error. `progress` gets a stage, and the steps done and in all.
    """

    def __init__(
        self,
        report: Report | None = None,
        *,
        limits: Limits | None = None,
        progress: Callable[[str, int, int], None] | None = None,
    ) -> None:
        self._interpreter = Interpreter(
            report or Report(lambda problem: print(problem, file=sys.stderr)), limits, progress
        )

    @property
    def model(self) -> Model:
        """The loaded model, with the restrictions and values so far."""
        return self._interpreter.theory.model

    @property
    def registry(self) -> Registry:
        return self._interpreter.registry

    def load(self, *files: str | PathLike[str] | ModelSpec) -> Model:
        """Load model files in order, then models written in Python. A bare name such as `SM` is a bundled model."""
        paths = [file for file in files if isinstance(file, str | PathLike)]
        specs = [file for file in files if not isinstance(file, str | PathLike)]
        if list(files) != [*paths, *specs]:
            raise FrcoreError("model files must come before the models that are written in Python")
        if paths or not specs:
            self._interpreter.load(*paths)
        for k, spec in enumerate(specs, len(paths)):
            spec._load(self._interpreter, extend=k > 0)
        return self.model

    def restrict(self, *files: str | PathLike[str]) -> Model:
        """Apply restriction files. `Massless` and `DiagonalCKM` are bundled."""
        self._interpreter.restrict(*files)
        return self.model

    def run(self, code: str) -> str:
        """Evaluate Wolfram Language statements, such as `FeynmanGauge = False`, and give the last value as text."""
        value = self._interpreter.evaluator.run(code)
        self._interpreter.report.raise_errors()
        return input_form(value)

    def run_script(self, file: str | PathLike[str]) -> None:
        """Run a FeynRules script."""
        self._interpreter.run_script(file)

    def feynman_rules(
        self,
        lagrangian: str | Expression,
        *,
        flavor_expand: bool | Collection[str] = False,
        min_particles: int = 3,
        max_particles: int | None = None,
        min_canonical_dimension: int | None = None,
        max_canonical_dimension: int | None = None,
        select_particles: Iterable[Sequence[str]] | None = None,
        contains: Iterable[str] = (),
        free: Iterable[str] = (),
    ) -> tuple[Vertex, ...]:
        """The vertices of a Lagrangian, such as `"LSM + LNP"`. The options are those of `FeynmanRules`."""
        selection = Selection(
            min_particles=min_particles,
            max_particles=max_particles,
            min_canonical_dimension=min_canonical_dimension,
            max_canonical_dimension=max_canonical_dimension,
            select_particles=None if select_particles is None else tuple(map(tuple, select_particles)),
            contains=tuple(contains),
            free=tuple(free),
        )
        flavours = [flavor_expand] if isinstance(flavor_expand, str) else flavor_expand
        return self._interpreter.derive(self._lagrangian(lagrangian), flavours, selection)

    def export(
        self, target: str, lagrangian: str | Expression, folder: str | PathLike[str] | None = None, **options: object
    ) -> tuple[Path, ...]:
        """Write the model for a calculator, and give the paths of the files. `options` are the interface's own."""
        interpreter = self._interpreter
        vertices = self.feynman_rules(lagrangian, flavor_expand=not self.registry.interface(target).keeps_classes)
        return interpreter.write(target, vertices, Path(folder or interpreter.default_folder(target)), options)

    def write_tex_output(
        self,
        vertices: Iterable[Vertex] = (),
        file: str | PathLike[str] | None = None,
        *,
        lagrangians: Iterable[str | Expression] = (),
    ) -> Path:
        """Write the model, `lagrangians` and `vertices` for pdflatex, by default in a file named after the model."""
        from frcore.language.commands import tex

        parts = [lagrangians] if isinstance(lagrangians, str) or not isinstance(lagrangians, Iterable) else lagrangians
        path = Path(file or tex.default_name(self._interpreter))
        return tex.write(self._interpreter, vertices, path, [self._lagrangian(part) for part in parts])

    def _lagrangian(self, text: str | Expression) -> Value:
        interpreter = self._interpreter
        interpreter.progress("evaluating the Lagrangian", 0, 0)
        if not isinstance(text, str):
            return interpreter.checked_lagrangian(text._evaluate(interpreter), None)
        return interpreter.checked_lagrangian(plus(flattened(interpreter.evaluator.run(text, "<Lagrangian>"))), None)
