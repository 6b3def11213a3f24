"""A vertex as a TikZ picture."""

from __future__ import annotations

from frcore.formats.tex import names
from frcore.model.vertices import Vertex

PREAMBLE = r"""\usepackage{tikz}
\usetikzlibrary{decorations.pathmorphing}
\tikzset{
  Straight/.style={},
  ScalarDash/.style={dashed},
  GhostDash/.style={dash pattern=on 0pt off 2.4pt, line cap=round, line width=1.1pt},
  Sine/.style={decorate, decoration={snake, amplitude=2pt, segment length=7pt}},
  Curly/.style={decorate, decoration={coil, aspect=0.8, amplitude=2.6pt, segment length=4.5pt}},
}
% A leg: its angle, its line and its label. An arrow: its angle, and the radii of its base and its tip.
\newcommand{\leg}[3]{\draw[#2] (0,0) -- (#1:1.05);
  \node[anchor=#1+180, inner sep=1.5pt, font=\small] at (#1:1.1) {$#3$};}
\newcommand{\legarrow}[3]{\fill[rotate=#1] (#2,0.09) -- (#3,0) -- (#2,-0.09) -- cycle;}"""

_LINES = ("Straight", "ScalarDash", "GhostDash", "Sine", "Curly")


def diagram(vertex: Vertex) -> str:
    """Legs go round anticlockwise from the upper left. A `Forward` arrow follows the particle, which comes in."""
    lines = [r"\begin{tikzpicture}[baseline=-0.5ex, line width=0.6pt]"]
    count = len(vertex.legs)
    for k, leg in enumerate(vertex.legs):
        angle = round(180 + (2 * k - 1) * 180 / count if count > 2 else 180 * (1 - k)) % 360
        particle = leg.particle or leg.particle_class.members[0]
        line = particle.propagator_type if particle.propagator_type in _LINES else "Straight"
        lines.append(rf"\leg{{{angle}}}{{{line}{', double' * (leg.spin == 'T')}}}{{{names.leg(leg)}({k + 1})}}")
        if particle.propagator_arrow != "None" and not particle.self_conjugate:
            base, tip = (0.7, 0.46) if (particle.propagator_arrow == "Forward") != leg.anti else (0.46, 0.7)
            lines.append(rf"\legarrow{{{angle}}}{{{base}}}{{{tip}}}")
    return "\n".join([*lines, r"\fill (0,0) circle (1.8pt);", r"\end{tikzpicture}"])
