"""The `TeX` option of a parameter, as LaTeX."""

from __future__ import annotations

import unicodedata

from frcore.wolfram import Expr, Symbol, Value, input_form

_LATIN_CAPITALS = dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True))
_SPECIAL = {
    "′": r"\prime ",
    "†": r"\dagger ",
    "±": r"\pm ",
    "ϕ": r"\phi ",
    "φ": r"\varphi ",
    "ϵ": r"\epsilon ",
    "ε": r"\varepsilon ",
}
_LAYOUTS = {
    ("Subscript", 2): "{{{}}}_{{{}}}",
    ("Superscript", 2): "{{{}}}^{{{}}}",
    ("Power", 2): "{{{}}}^{{{}}}",
    ("Subsuperscript", 3): "{{{}}}_{{{}}}^{{{}}}",
    ("OverBar", 1): r"\bar{{{}}}",
    ("OverTilde", 1): r"\tilde{{{}}}",
    ("OverHat", 1): r"\hat{{{}}}",
    ("SuperStar", 1): "{{{}}}^*",
    ("SuperDagger", 1): r"{{{}}}^\dagger",
    ("HoldForm", 1): "{}",
}


def tex(value: Value) -> str:
    """Mathematics-mode LaTeX. Text stays text: no character of it can start a command."""
    if not isinstance(value, Expr):
        return "".join(
            map(
                _character, value if isinstance(value, str) else value.name if isinstance(value, Symbol) else str(value)
            )
        )
    name, parts = str(value.head), [tex(arg) for arg in value.args]
    if (name, len(parts)) in _LAYOUTS:
        return _LAYOUTS[name, len(parts)].format(*parts)
    if name == "Subscript" and parts:
        return f"{{{parts[0]}}}_{{{','.join(parts[1:])}}}"
    if name in ("Times", "Plus", "List"):
        return {"Times": " ", "Plus": "+", "List": ","}[name].join(parts)
    if isinstance(value.head, Expr) and str(value.head.head) == "Derivative" and len(parts) == 1:
        return parts[0] + "'"
    return tex(input_form(value))


def _character(c: str) -> str:
    if c.isascii():
        return c if c.isalnum() or c in "+-*/=,.()[]'|<>!:; " else "\\" + c if c in "$#%&_{}" else ""
    if c in _LATIN_CAPITALS or c in _SPECIAL:
        return _LATIN_CAPITALS.get(c) or _SPECIAL[c]
    words = unicodedata.name(c, "").split()
    if words[:1] == ["GREEK"] and len(words) == 4 and words[2] == "LETTER":
        letter = words[3].lower().replace("lamda", "lambda")
        return "\\" + (letter.capitalize() if words[1] == "CAPITAL" else letter) + " "
    return "".join(part for part in unicodedata.normalize("NFKD", c) if part.isascii() and part.isalnum())
