"""The table of external parameters, in both directions."""

from __future__ import annotations

import math
from collections.abc import Collection
from pathlib import Path

from fr_calchep.coefficients import strong_coupling
from fr_calchep.names import parameter_names
from fr_calchep.settings import Settings
from fr_calchep.tables import read_table, write_table
from frcore import FrcoreError, Model, Output


def write_variables(model: Model, settings: Settings, automatic: Collection[str], output: Output) -> None:
    """The `automatic` widths are comments, which keep their values for the way back."""
    names, _ = parameter_names(model, settings)
    rows = []
    for p in model.external:
        comment = f"{p.symbol}: {p.description}" if names[p.name] != p.name else p.description
        rows.append(["%" * (p.name in automatic) + names[p.name], repr(float(p.value)), comment[:72].rstrip(": ")])
    if settings.comphep and (strong := strong_coupling(model)):
        rows.append(["GG", repr(model.values[strong].real), "Running strong coupling"])
    columns = ["Name".ljust(11), "Value".ljust(22), "> Comment"]
    write_table(output, settings.file("vars"), model, "Variables" if settings.comphep else "Parameters", columns, rows)


def exported_automatic_widths(model: Model, settings: Settings, particles: Path) -> set[str]:
    """The widths that an existing table of particles leaves to CalcHEP."""
    marked = {cell[1:] for cells, _ in read_table(particles) for cell in cells[5:7] if cell.startswith("!")}
    return {name for name, written in parameter_names(model, settings)[0].items() if written in marked}


def read_variables(model: Model, settings: Settings, path: Path) -> dict[str, float]:
    names, _ = parameter_names(model, settings)
    # Tables from elsewhere may use the model's own names, but GG is always the program's.
    known = {p.name: p.name for p in model.external if p.name != "GG"} | {names[p.name]: p.name for p in model.external}
    widths = {entry.name for entry in model.WidthList}
    values: dict[str, float] = {}
    commented: dict[str, float] = {}
    for cells, location in read_table(path):
        is_comment = cells[0].startswith("%")
        name = known.get(cells[0].lstrip("% "))
        if name is None or (is_comment and name not in widths):
            continue
        text = cells[1] if len(cells) > 1 else ""
        try:
            value = float(text.replace("_", "?"))
        except ValueError:
            value = math.nan
        if is_comment:
            commented |= {name: value} if math.isfinite(value) else {}
        elif not math.isfinite(value):
            raise FrcoreError(f"the value of {cells[0]} must be a number, not {text!r}", location)
        elif name in values:
            raise FrcoreError(f"{cells[0]} has a second value", location)
        else:
            values[name] = value
    return commented | values
