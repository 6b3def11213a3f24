"""The Python face of the core."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Unpack, cast

from frcore.errors import FrcoreError, Report
from frcore.language import values
from frcore.language.entries import flattened
from frcore.language.interpreter import Interpreter
from frcore.language.toolbox import LegOptions, TermOptions, ToolBox, flavours_of, selection_of
from frcore.model.model import Model
from frcore.model.vertices import Vertex
from frcore.registry import Registry
from frcore.rules import momentum
from frcore.rules.feynman import merge_vertices
from frcore.wolfram import Limits, Value, input_form, parse, plus

if TYPE_CHECKING:
    from frcore.formats.tex.display import Mathematics
    from frcore.language.checking import Checks
    from frcore.modelling import Expression, ModelSpec


class Session:
    """One model with its definitions, like one Mathematica kernel. Sessions are independent of each other.

    Warnings go to `report`, by default to standard error. `progress` gets a stage, and the steps done and in all.
    Large models use `jobs` processes, by default one for each core.
    """

    def __init__(
        self,
        report: Report | None = None,
        *,
        limits: Limits | None = None,
        progress: Callable[[str, int, int], None] | None = None,
        jobs: int | None = None,
    ) -> None:
        self._interpreter = Interpreter(
            report or Report(lambda problem: print(problem, file=sys.stderr)), limits, progress, jobs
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
        if wrong := [spec for spec in specs if not hasattr(spec, "_load")]:
            raise TypeError(f"load takes each file or ModelSpec as an argument, not a {type(wrong[0]).__name__}")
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
        conserved_quantum_numbers: bool | Collection[str] = True,
        **options: Unpack[TermOptions],
    ) -> tuple[Vertex, ...]:
        """The vertices of a Lagrangian, such as `"LSM + LNP"`. The options are those of `FeynmanRules`."""
        interpreter = self._interpreter
        selection = selection_of(interpreter.theory, options, min_particles=3)
        flavours = flavours_of(flavor_expand)
        return interpreter.derive(self._lagrangian(lagrangian), flavours, selection, conserved_quantum_numbers)

    def select_vertices(self, vertices: Iterable[Vertex], **options: Unpack[LegOptions]) -> tuple[Vertex, ...]:
        """The vertices whose legs fit the options."""
        if unknown := sorted(options.keys() - LegOptions.__annotations__.keys()):
            raise TypeError(f"select_vertices has no option {unknown[0]}")
        selection = selection_of(self._interpreter.theory, cast(TermOptions, options))
        return tuple(vertex for vertex in vertices if selection.allows_legs(vertex.legs))

    def merge_vertices(self, *lists: Iterable[Vertex]) -> tuple[Vertex, ...]:
        """One list, in which vertices with the same legs are added up."""
        return merge_vertices(self.model, [vertex for vertices in lists for vertex in vertices])

    def momentum_replace(self, vertex: Vertex, leg: int) -> Vertex:
        """The vertex with minus the sum of the other momenta for that of `leg`, which counts from 1."""
        return momentum.momentum_replace(self.model, vertex, leg)

    def apply_momentum_conservation(self, vertices: Iterable[Vertex]) -> tuple[Vertex, ...]:
        """Each vertex in its shortest form. Those that vanish, being total derivatives, are dropped."""
        return momentum.apply_momentum_conservation(self.model, vertices)

    def check(self, lagrangian: str | Expression, **options: Unpack[TermOptions]) -> Checks:
        """The checks of a Lagrangian, as in `session.check("LSM").hermiticity()`."""
        from frcore.language.checking import Checks

        selection = selection_of(self._interpreter.theory, options)
        written = next(reversed(parse(lagrangian, "<Lagrangian>")), None) if isinstance(lagrangian, str) else None
        return Checks(self._interpreter, lambda: self._lagrangian(lagrangian), written, selection)

    @property
    def toolbox(self) -> ToolBox:
        """Questions about symbols, and parts of Lagrangians."""
        return ToolBox(self._interpreter, self._lagrangian)

    def numerical_value(self, expression: str) -> complex:
        """The value of a function of the parameters, such as `"Sin[cabi]"`. A real value is a float."""
        return values.number(self._interpreter.theory, self._interpreter.evaluator.run(expression))

    def update_parameters(self, new: Mapping[str, complex] | None = None, /, **named: complex) -> Model:
        """Change external parameters, as in `update_parameters(MH=130)`. Vertices stay valid."""
        values.update(self._interpreter.theory, {**(new or {}), **named})
        return self.model

    def write_parameters(self, file: str | PathLike[str] | None = None) -> Path:
        """Write the values of all parameters, by default to the model's name with `.pars`."""
        theory = self._interpreter.theory
        return values.write(theory, Path(file or values.default_file(theory)))

    def read_parameters(self, file: str | PathLike[str] | None = None) -> Model:
        """Take the external parameters from a file that `write_parameters` or FeynRules wrote."""
        theory = self._interpreter.theory
        values.read(theory, Path(file or values.default_file(theory)))
        return self.model

    def export(
        self,
        target: str,
        lagrangian: str | Expression | list[Vertex] | tuple[Vertex, ...],
        folder: str | PathLike[str] | None = None,
        **options: object,
    ) -> tuple[Path, ...]:
        """Write the model for a calculator, and give the paths of the files. `options` are the interface's own.

        In place of a Lagrangian it takes vertices, such as those that `feynman_rules` has selected.
        """
        interpreter = self._interpreter
        expand = not self.registry.interface(target).keeps_classes
        if isinstance(lagrangian, list | tuple):
            if not all(isinstance(vertex, Vertex) for vertex in lagrangian):
                raise TypeError("export takes one Lagrangian, or a list of vertices")
            vertices = merge_vertices(self.model, lagrangian, interpreter.theory.expanded_kinds(expand))
        else:
            vertices = self.feynman_rules(lagrangian, flavor_expand=expand)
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
        return tex.write(self._interpreter, vertices, path, [self._as_written(part) for part in parts])

    def display(self, what: str | Expression | Vertex | list[Vertex] | tuple[Vertex, ...]) -> Mathematics:
        """A Lagrangian or vertices in the model's own symbols, for Jupyter. `str` of it is the LaTeX."""
        from frcore.formats.tex import display

        if isinstance(what, Vertex | list | tuple):
            return display.Mathematics(display.vertices([what] if isinstance(what, Vertex) else what, self.model))
        return display.Mathematics(display.lagrangian(self._as_written(what), self.model))

    def _as_written(self, lagrangian: str | Expression) -> Value:
        value = self._lagrangian(lagrangian)
        return value if isinstance(lagrangian, str) else lagrangian._value

    def _lagrangian(self, text: str | Expression) -> Value:
        interpreter = self._interpreter
        interpreter.progress("evaluating the Lagrangian", 0, 0)
        if not isinstance(text, str):
            if not hasattr(text, "_evaluate"):
                raise TypeError(f'a Lagrangian is an expression or text, as "LSM + LNP", not a {type(text).__name__}')
            return interpreter.checked_lagrangian(text._evaluate(interpreter), None)
        return interpreter.checked_lagrangian(plus(flattened(interpreter.evaluator.run(text, "<Lagrangian>"))), None)
