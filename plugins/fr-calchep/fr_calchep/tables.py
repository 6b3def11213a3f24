"""The layout of a table: a name, a title, a header whose last bar ends every row, and the rows."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from frcore import FrcoreError, Location, Model, Output, read_text


def write_table(
    output: Output, file: str, model: Model, title: str, columns: Sequence[str], rows: Iterable[Sequence[str]]
) -> None:
    """A column whose heading starts with `>` is one that CalcHEP's editor can widen."""
    cells = [[_plain(cell) for cell in row] for row in rows]
    widths = [max(len(heading) + 2, *(len(row[k]) for row in cells), 0) for k, heading in enumerate(columns)]
    headings = [h.ljust(n - 1) + ("<" if h[0] == ">" else " ") for h, n in zip(columns, widths, strict=True)]
    lines = ["|".join(cell.ljust(n) for cell, n in zip(row, widths, strict=True)).rstrip() for row in cells]
    # The name reaches scripts and file names.
    name = re.sub(r"[^A-Za-z0-9_+.-]+", "_", _plain(model.name))[:50] or "model"
    header = "|".join(headings) + "|"
    output.render(file, "table.mdl.jinja", package="fr_calchep", model=name, title=title, header=header, rows=lines)


def read_table(path: Path) -> Iterator[tuple[list[str], Location]]:
    """The cells of each row."""
    lines = read_text(path).split("\n")
    if len(lines) < 3 or "|" not in lines[2]:
        raise FrcoreError(f"{path} is no table of CalcHEP: its third line must name the columns, between bars")
    for number, line in enumerate(lines[3:], 4):
        if line.startswith("="):
            return
        if line.strip():
            yield [cell.strip() for cell in line.split("|")], Location(str(path), number, text=line)


def _plain(text: str) -> str:
    """Text that can end neither its cell, nor its row, nor the table."""
    if not text.isascii():
        text = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.sub(r"[^ -{}~]", " ", text).lstrip("= ")
