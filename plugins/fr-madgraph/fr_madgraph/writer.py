"""The files of a UFO."""

from __future__ import annotations

import keyword
import re
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from pathlib import Path

from attrs import evolve

from fr_madgraph.formulas import UfoPrinter, identifier
from fr_madgraph.tables import FALLBACK_ORDER, SPINS, Tables, UfoVertex
from frcore import FrcoreError, Model, Output, Particle, Vertex

_SUPPORT_FILES = ("object_library.py", "function_library.py", "write_param_card.py")
_LINES = {"ScalarDash": "dashed", "Sine": "wavy", "Straight": "straight", "GhostDash": "dotted", "Curly": "curly"}
_INFORMATION = {"author": "Authors", "email": "Emails", "version": "Version", "date": "Date", "arxiv": "References"}
# A reader would take a quantum number with one of these names for something else.
_ATTRIBUTE = re.compile(
    "gold.*|q|ghost|ghostnumber|(anti)?(tex)?name|pdg_code|spin|color|mass|width|charge|line|type|anti|get|set|self"
    "|selfconjugate|propagating|propagator|counterterm|is_part|self_antipart|partial_widths|loop_particles|hadron",
    re.IGNORECASE,
)


def without_particles(
    model: Model, vertices: Iterable[Vertex], unwanted: Callable[[Particle], bool]
) -> tuple[Model, tuple[Vertex, ...]]:
    """The model and its vertices, less some particles."""
    classes = tuple(evolve(c, members=tuple(p for p in c.members if not unwanted(p))) for c in model.classes)
    kept = tuple(v for v in vertices if not any(leg.particle and unwanted(leg.particle) for leg in v.legs))
    return evolve(model, classes=classes), kept


class UfoWriter:
    """Writes a model that `check_ufo` accepts. The three `write_` methods together make a whole UFO.

    `printer` spells the formulas and names the parameters.
    """

    def __init__(
        self, model: Model, output: Output, *, subfolder: str = ".", printer: UfoPrinter | None = None
    ) -> None:
        self._model = model
        self._output = output
        self._subfolder = subfolder
        self._printer = printer or UfoPrinter(model)
        self._variables = _particle_variables(model)

    def write_particles(self) -> None:
        particles = self._model.particles
        names = sorted({name for p in particles for name in p.quantum_numbers})
        charges = [n for n in names if identifier(n) == n and not (keyword.iskeyword(n) or _ATTRIBUTE.fullmatch(n))]
        rows = [
            {
                "particle": p,
                "spin": SPINS[p.spin],
                "line": _LINES.get(p.propagator_type, "straight"),
                "charges": "".join(f", {name}={p.quantum_numbers.get(name, Fraction(0))}" for name in charges),
            }
            for p in particles
        ]
        self._render("particles.py", rows=rows, variables=self._variables, symbol=self._printer.symbol)

    def write_parameters(self) -> None:
        self._render("parameters.py", model=self._model, printer=self._printer)
        # Python trusts its compiled copy of a file that was replaced within a second by one of the same size.
        self._output.discard(f"{self._subfolder}/__pycache__/*.pyc")

    def update_parameters(self) -> None:
        """Give the UFO in the output folder new default values, if there is one."""
        path = self._output.folder / self._subfolder / "parameters.py"
        if not path.is_file():
            return
        present = set(re.findall(r"^(\w+) *= *Parameter\(", path.read_text("utf-8", "replace"), re.MULTILINE))
        if differing := sorted(present ^ set(map(self._printer.symbol, ("ZERO", *self._model.parameters)))):
            raise FrcoreError(
                f"{path.parent} holds another model, or other restrictions: only one of the two has {differing[0]}",
                hint="Export the whole model again.",
            )
        self.write_parameters()

    def write_vertices(self, vertices: Sequence[Vertex], *, signed_lines: bool = False) -> None:
        """Write the vertices and the remaining files.

        `signed_lines` is for a reader that adds no sign for the order of fermion lines. The couplings then carry
        it, and each vertex of up to four fermions is listed once.
        """
        model = self._model
        tables = Tables(
            (vertex for vertex in vertices if len(vertex.legs) > 2), self._printer, signed_lines=signed_lines
        )
        used = {name for _, orders in tables.couplings for name, _ in orders}
        hierarchy = {FALLBACK_ORDER: max(model.order_hierarchy.values(), default=1), **model.order_hierarchy}
        orders = [
            (name, hierarchy.get(name, 1), model.order_limits.get(name, 99))
            for name in sorted({*used, *model.order_hierarchy, *model.order_limits})
        ]
        information = {key: ", ".join(model.information.get(name, ())) for key, name in _INFORMATION.items()}
        self._render("coupling_orders.py", orders=orders)
        self._render("couplings.py", couplings=tables.couplings)
        structures = [(name, [SPINS[s] for s in spins], text) for (spins, text), name in tables.structures.items()]
        self._render("lorentz.py", structures=structures)
        self._render("vertices.py", vertices=[self._vertex_row(k, v) for k, v in enumerate(tables.vertices, 1)])
        self._render("__init__.py", information=information, gauges=_gauges(model, vertices))
        for name in _SUPPORT_FILES:  # they have nothing to fill in, so jinja2 need not compile them
            text = (Path(__file__).parent / "templates" / f"{name}.txt").read_text("utf-8")
            self._output.write(f"{self._subfolder}/{name}", text)

    def _vertex_row(self, number: int, vertex: UfoVertex) -> tuple[object, ...]:
        # Joined here, because jinja2 is several times slower at it.
        particles = ", ".join([f"P.{self._variables[name]}" for name in vertex.particles])
        structures = ", ".join([f"L.{name}" for name in vertex.structures])
        couplings = ", ".join([f"{key}: C.{name}" for key, name in vertex.couplings.items()])
        return f"V_{number}", particles, vertex.colours, structures, couplings

    def _render(self, name: str, **context: object) -> None:
        self._output.render(f"{self._subfolder}/{name}", f"{name}.jinja", package="fr_madgraph", **context)


def _gauges(model: Model, vertices: Iterable[Vertex]) -> list[int]:
    """Feynman gauge (1) is right only if every massive vector boson has a Goldstone boson that interacts."""
    particles = [leg.particle for leg in {leg for vertex in vertices for leg in vertex.legs} if leg.particle]
    eaten = {p.goldstone_of for p in particles}
    massive = [p for p in model.particles if p.spin == "V" and p.mass != "ZERO"]
    return [0, 1] if all(p.name in eaten or p.antiname in eaten for p in massive) else [0]


def _particle_variables(model: Model) -> dict[str, str]:
    """The Python variable of each particle and antiparticle, by name."""
    variables: dict[str, str] = {}
    taken = {*keyword.kwlist, "Param", "Particle"}
    for name in dict.fromkeys(name for p in model.particles for name in (p.name, p.antiname)):
        variable = identifier(name.replace("+", "__plus__").replace("-", "__minus__").replace("~", "__tilde__"))
        while variable in taken:
            variable += "_"
        variables[name] = variable
        taken.add(variable)
    return variables
