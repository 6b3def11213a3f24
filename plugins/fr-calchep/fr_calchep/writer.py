"""One export: the tables share their names, abbreviations and auxiliary fields."""

from __future__ import annotations

from collections.abc import Sequence

from fr_calchep.coefficients import Couplings
from fr_calchep.constraints import Constraints
from fr_calchep.names import listed, parameter_names
from fr_calchep.particles import Particles, automatic_widths
from fr_calchep.rows import row_text
from fr_calchep.settings import Settings
from fr_calchep.tables import write_table
from fr_calchep.vertices import Vertices
from frcore import ONE, Model, Output, Vertex

_PARTICLE_COLUMNS = ("Full name", "A", "A+", "number", "2*spin", "mass", "width", "color", "aux")


class Writer:
    def __init__(self, model: Model, vertices: Sequence[Vertex], settings: Settings, output: Output) -> None:
        self._model, self._settings, self._output = model, settings, output
        self._names, self._space = parameter_names(model, settings)
        self._constraints = Constraints(model, self._names, self._space, settings)
        self._particles = Particles(model, vertices, settings)
        self._vertices = Vertices(vertices, self._particles, Couplings(model, self._constraints.split), settings)
        formulas = {term.coupling.formula for vertex in vertices for term in vertex.terms}
        self.automatic_widths = automatic_widths(model, settings, {name for f in formulas for name in f.names})
        self._auxiliary_mass = ""
        if self._vertices.auxiliary:
            self._auxiliary_mass = self._space.similar("Maux")
            self._constraints.define(self._auxiliary_mass, ONE, "Mass of the auxiliary fields")
        self._public = len(self._constraints.rows)
        self._rows = self._vertex_rows()

    def write_particles(self) -> None:
        charges, violating = self._particles.charges(self._vertices.accepted)
        if violating:
            self._output.warn(
                f"CHECK MODEL will refuse {_vertices(violating)}: electric charge is not conserved",
                hint="Check Q in QuantumNumbers.",
            )
        rows = list(self._particles.rows(self._names, self._widths(), charges))
        for name, antiname, colour, is_vector in self._vertices.auxiliary:
            spin, mass = str(2 * is_vector), self._auxiliary_mass
            rows.append(["auxiliary", name, antiname, "0", spin, mass, "0", str(colour), "*", name, antiname])
        columns = [*_PARTICLE_COLUMNS, ">LaTeX(A)", ">LaTeX(A+)"]
        if self._settings.comphep:
            for row in (columns, *rows):
                del row[3]
        self._write("prtcls", "Particles", columns, rows)

    def write_constraints(self) -> None:
        found = [(name, text, comment[:72]) for name, text, comment in self._constraints.rows]
        if self._settings.comphep:
            self._write("func", "Constraints", ["Name", "> Expression", "> Comment"], found)
            return
        rows = [(name, f"{text} % {comment}" if comment else text) for name, text, comment in found]
        # CalcHEP shows the parameters above this mark, and computes the others only for processes that need them.
        rows.insert(self._public, ("%Local!", ""))
        self._write("func", "Constraints", ["Name".ljust(11), "> Expression"], rows)
        self._write("extlib", "Libraries", ["External libraries and function prototypes".ljust(70)], [])

    def write_vertices(self) -> None:
        program, omitted = self._settings.program, self._vertices.omitted
        comments = [["%", "", "", "", "left out", f"{' '.join(legs)[:200]}: {cause}"] for legs, cause in omitted]
        columns = ["A1", "A2", "A3", "A4", "> Factor", "> Lorentz part"]
        if self._settings.comphep:
            self._write("lgrng", "Lagrangian", [c.replace("A", "P") for c in columns], self._rows)
        else:
            self._write("lgrng", "Vertices", columns, self._rows + comments)
        for cause in dict.fromkeys(cause for _, cause in omitted):
            found = [legs for legs, why in omitted if why == cause]
            most = len(found) if self._settings.comphep else 6
            hint = "It is left out." if len(found) == 1 else "They are left out."
            hint += f" The end of {self._settings.file('lgrng')} lists them all." if len(found) > most else ""
            self._output.warn(f"{program} cannot take {_vertices(found, most)}: {cause}", hint=hint)
        if fault := self._particles.gauge.fault:
            self._output.warn(
                f"the model is written in unitary gauge, because in Feynman gauge {fault}",
                hint="Complete the Lagrangian, or set FeynmanGauge = False. CheckGauge -> False keeps it as it is.",
            )
        if frozen_by := self._vertices.frozen_by:
            self._output.warn(
                f"the strong coupling keeps the model's value, and does not run as GG: {_vertices([frozen_by])} "
                f"mixes its powers, and {program} allows only one"
            )
        for vector in dict.fromkeys(self._vertices.added_ghosts):
            self._output.note(f"{program} needs the ghost vertex of {vector}, so it was added.")

    def _write(self, table: str, title: str, columns: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        write_table(self._output, self._settings.file(table), self._model, title, columns, rows)

    def _widths(self) -> dict[str, str]:
        widths: dict[str, str] = {}
        for p in self._particles.listed:
            name = self._names.get(p.width, "0")
            if p.width in self.automatic_widths:
                # Particles that share a width parameter each get their own automatic one.
                name = "!" + (self._space.similar(name) if "!" + name in widths.values() else name)
            widths[p.symbol] = name
        return widths

    def _vertex_rows(self) -> list[list[str]]:
        rows = []
        for row in self._vertices.rows:
            factor, lorentz = row_text(row.terms, self._constraints.abbreviate)
            rows.append([*row.particles, *[""] * (4 - len(row.particles)), factor, lorentz])
        return rows


def _vertices(found: Sequence[Sequence[str]], most: int = 6) -> str:
    return f"the {'vertex' if len(found) == 1 else 'vertices'} " + listed((f"({' '.join(x)})" for x in found), most)
