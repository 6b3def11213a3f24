"""`M$Information` for a reader."""

from __future__ import annotations

from frcore.model.model import Model


def information(model: Model) -> str:
    lines = [f"{key}: {'; '.join(texts)}" for key, texts in model.information.items() if texts]
    return "\n".join(map(_printable, [model.name, *lines]))


def credit(model: Model) -> str:
    """The authors and what they ask to be cited, or nothing if the model names neither."""
    authors, references = (
        [t for t in model.information.get(key, ()) if t.strip()] for key in ("Authors", "References")
    )
    if not authors and not references:
        return ""
    by = f" is by {', '.join(authors)}" if authors else ""
    cite = f"{';' if authors else ':'} please cite {'; '.join(references)}" if references else ""
    return _printable(model.name + by + cite)


def _printable(text: str) -> str:
    # Control characters in a downloaded file must not reach the terminal.
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())
