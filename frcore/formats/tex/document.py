"""The document that `WriteTeXOutput` writes."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from textwrap import wrap

from frcore.errors import FrcoreError
from frcore.formats.tex import diagrams
from frcore.formats.tex.formulas import FormulaWriter, numerical, real, width
from frcore.formats.tex.lagrangians import LagrangianWriter
from frcore.formats.tex.names import Names, particle, text, word
from frcore.formats.tex.vertices import VertexWriter
from frcore.model.model import Model
from frcore.model.parameters import Orders
from frcore.model.vertices import Vertex
from frcore.wolfram import Value

SPINS = {"S": "0", "F": "1/2", "V": "1", "T": "2", "U": r"\text{ghost}"}
COLOURS = {-3: r"\bar{3}"}

_PREAMBLE = r"""% Written by frcore. Compile it with pdflatex.
\documentclass[a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb,array,longtable}
DIAGRAMS
\newcolumntype{P}[1]{>{\raggedright\arraybackslash}p{#1\linewidth}}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6ex}
\setlength{\LTleft}{0pt}
\renewcommand{\arraystretch}{1.25}
\raggedbottom
% A formula is a paragraph, so that it breaks across lines and pages.
\newcommand{\formula}[1]{{\raggedright\lineskiplimit=3pt\lineskip=3pt\hangindent=1.5em$\displaystyle #1$\par}}
\newcommand{\vertex}[2]{\par\medskip\hrule height 0.2pt\nobreak\medskip
  \begin{minipage}{0.31\linewidth}\centering #1\end{minipage}\hfill
  \begin{minipage}{0.67\linewidth}\setlength{\parskip}{0.6ex}#2\end{minipage}\par}
\begin{document}""".replace("DIAGRAMS", diagrams.PREAMBLE)

_CONVENTIONS = r"""All particles and momenta are incoming, and each rule includes its factor $i$. An index has the
number of its leg; one with a prime, and any $\alpha$, is summed. The metric is $\eta = (+,-,-,-)$,
$\epsilon^{0123} = -1$, and $P_{L,R} = (1 \mp \gamma^5)/2$. A Dirac matrix with the indices $s_j s_k$ stands between the
barred spinor of leg $j$ and the spinor of leg $k$. A momentum in the place of an index is contracted with it."""

# In lines of a formula, and in signs: a longer rule goes below its diagram, where a page can end within it.
_MOST_LINES_BESIDE, _LINE = 7, 60
_NARROWEST = 16


def document(model: Model, vertices: Iterable[Vertex], lagrangians: Sequence[Value] = ()) -> str:
    """The model's information, particles and parameters, then the Lagrangians and the vertices."""
    names = Names(model)
    parts = [
        _PREAMBLE,
        rf"\begin{{center}}\LARGE {text(model.name)}\end{{center}}",
        *_information(model, names),
        *_particles(model, names),
        *_parameters(model, names),
        *_lagrangians(lagrangians, names),
        *_vertices(list(vertices), names),
        r"\end{document}",
    ]
    return "\n".join(parts) + "\n"


def known_values(model: Model) -> Mapping[str, complex]:
    """A model that waits for its card may divide by zero, and can still be shown."""
    try:
        return model.values
    except FrcoreError:
        return {p.name: p.value for p in model.external}


def _formula(tex: str) -> str:
    tex = tex.replace(r"\,\allowbreak ", r"\,\* ").replace("\\ ", r"\;")  # a product that is broken shows its ×
    # TeX reads a line of the file at a time, into a buffer of fixed size.
    return r"\formula{" + re.sub(r"(.{100}\S*) +(?=\S)", "\\1\n  ", tex) + "}"


def _share(cell: str) -> int:
    """Roughly, the per cent of a line that the longest part of a cell takes which cannot break."""
    parts = re.split(r"\\allowbreak" if cell.startswith("$") else r" |\\-", cell)
    return max(round(width(part.replace("$", "")) + 0.75 * sum(map(str.isupper, part))) for part in parts)


def _table(widths: Sequence[int], heading: str, rows: Iterable[Iterable[str]]) -> Iterator[str]:
    """The widths are in per cent of a line. TeX would need a second run to find them itself."""
    cells = [list(row) for row in rows]
    shares = list(widths)
    for k in range(len(shares) - 1):  # a column of long names takes room from the last
        needed = max((_share(row[k]) for row in cells), default=0)
        extra = min(max(needed - shares[k], 0), max(shares[-1] - _NARROWEST, 0))
        shares[k], shares[-1] = shares[k] + extra, shares[-1] - extra
    columns = "".join(f"P{{{share / 100}}}" for share in shares)
    lines = [" & ".join(row) + r" \\" for row in cells]
    if lines:
        yield rf"\begin{{longtable}}{{@{{}}{columns}@{{}}}}"
        if heading:
            yield rf"{heading} \\ \hline \endhead"
        yield from lines
        yield r"\end{longtable}"


def _orders(orders: Orders) -> str:
    return ", ".join(f"{text(name)}$^{{{order}}}$" for name, order in orders)


def _information(model: Model, names: Names) -> Iterator[str]:
    rows = [(text(key), r"\newline ".join(filter(None, map(text, its)))) for key, its in model.information.items()]
    yield from _table((14, 80), "", rows)
    if model.gauge_groups:
        yield r"\section{Gauge groups}"
    yield from _table(
        (14, 14, 14, 48),
        "Group & Boson & Coupling & Charge or representations",
        (
            map(text, (g.name, g.boson, g.coupling, g.charge or ", ".join(f"{t} ({k})" for t, k in g.representations)))
            for g in model.gauge_groups
        ),
    )
    yield r"\section{Indices}"
    indices = [(text(i.name), f"${names.letter(i.name)}$", str(i.size)) for i in model.indices.values()]
    yield from _table((24, 10, 10), "Index & Letter & Values", indices)


def _particles(model: Model, names: Names) -> Iterator[str]:
    yield r"\section{Particles}"
    rows = []
    for c in model.PartList:
        for p in c.members:
            charges = ", ".join(rf"\mbox{{{text(name)} $={q}$}}" for name, q in p.quantum_numbers.items() if q)
            mass, decay = ("0" if name == "ZERO" else names.parameter(name) for name in (p.mass, p.width))
            both = particle(p) + ("" if p.self_conjugate else r",\;\allowbreak " + particle(p, anti=True))
            cells = (both, word(c.name), SPINS[p.spin], COLOURS.get(p.colour, p.colour), mass, decay, p.pdg)
            rows.append([*(f"${cell}$" for cell in cells), charges])
    heading = "Particle & Class & Spin & Colour & Mass & Width & PDG & Quantum numbers"
    yield from _table((13, 6, 5, 6, 6, 6, 8, 32), heading, rows)


def _parameters(model: Model, names: Names) -> Iterator[str]:
    if model.external:
        yield r"\section{External parameters}"
    yield from _table(
        (10, 16, 18, 11, 35),
        "Parameter & Value & Block & Order & Description",
        (
            (
                f"${names.parameter(p.name)}$",
                f"${real(p.value, 10)}$",
                " ".join([r"\-".join(map(text, wrap(p.block, 14))), *map(str, p.code)]),
                _orders(p.orders),
                text(p.description),
            )
            for p in model.external
        ),
    )
    if model.internal:
        yield r"\section{Internal parameters}"
    write, values = FormulaWriter(names), known_values(model)
    for p in model.internal:
        value = r" \approx " + numerical(values[p.name]) if p.name in values and p.formula.op != "number" else ""
        remark = "; ".join(filter(None, (text(p.description), _orders(p.orders))))
        line = _formula(f"{names.parameter(p.name)} = {write(p.formula)}{value}")
        yield line + (rf"\nobreak{{\leftskip=1.5em\parskip=2pt\footnotesize {remark}\par}}" if remark else "")


def _lagrangians(lagrangians: Sequence[Value], names: Names) -> Iterator[str]:
    if lagrangians:
        yield r"\section{Lagrangian}"
    for k, lagrangian in enumerate(lagrangians, 1):
        line = r"\mathcal{L}" + (f"_{{{k}}}" if len(lagrangians) > 1 else "") + " ="
        for term in LagrangianWriter(names).terms(lagrangian):
            if not line.endswith("=") and width(line + term) > 1.5 * _LINE:
                yield _formula(line)
                line = r"\quad{}"
            line += " " + term
        yield _formula(line) + r"\medskip"


def _vertices(vertices: Sequence[Vertex], names: Names) -> Iterator[str]:
    if vertices:
        yield r"\section{Vertices}"
        yield _CONVENTIONS
    writer = VertexWriter(names)
    for count in sorted({len(vertex.legs) for vertex in vertices}):
        yield rf"\subsection{{With {count} legs}}"
        for vertex in vertices:
            if len(vertex.legs) == count:
                terms = writer.terms(vertex)
                rule = "\n".join(map(_formula, terms))
                beside = sum(1 + width(term) // _LINE for term in terms) <= _MOST_LINES_BESIDE
                start = rf"\vertex{{{diagrams.diagram(vertex)}}}"
                yield f"{start}{{%\n{rule}}}" if beside else f"{start}{{}}\\nobreak\n{rule}"
