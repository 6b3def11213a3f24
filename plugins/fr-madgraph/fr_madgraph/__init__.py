"""UFO models for MadGraph5_aMC@NLO. These names are for other interfaces whose calculators read UFO."""

from fr_madgraph.check import check_ufo
from fr_madgraph.formulas import UfoPrinter
from fr_madgraph.writer import UfoWriter, without_particles

__all__ = ["UfoPrinter", "UfoWriter", "check_ufo", "without_particles"]
