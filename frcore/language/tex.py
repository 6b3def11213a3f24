"""The names that a model gives for TeX, as LaTeX that can do nothing but print."""

from __future__ import annotations

import re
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
    "ϑ": r"\vartheta ",
    "ς": r"\varsigma ",
    "µ": r"\mu ",
    "ℓ": r"\ell ",
}
_LAYOUTS = {
    ("Subscript", 2): "{}_{{{}}}",
    ("Superscript", 2): "{}^{{{}}}",
    ("Power", 2): "{}^{{{}}}",
    ("Subsuperscript", 3): "{}_{{{}}}^{{{}}}",
    ("OverBar", 1): r"\bar{{{}}}",
    ("OverTilde", 1): r"\tilde{{{}}}",
    ("OverHat", 1): r"\hat{{{}}}",
    ("SuperStar", 1): "{}^*",
    ("SuperDagger", 1): r"{}^\dagger ",
    ("PlusMinus", 1): r"\pm {}",
    ("MinusPlus", 1): r"\mp {}",
    ("HoldForm", 1): "{}",
}
GREEK = frozenset(
    """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi
    omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega""".split()  # noqa: SIM905
)
_SIGNS = GREEK | frozenset(
    """varepsilon vartheta varpi varrho varsigma varphi ell hbar prime dagger ddagger pm mp ast star circ bullet cdot
    times otimes oplus perp parallel partial nabla infty Box sim to langle rangle sin cos tan cot
    , ; ! _ $ # % & { }""".split()  # noqa: SIM905
)
_FONTS = {"rm": "mathrm", "it": "mathit", "bf": "mathbf", "cal": "mathcal"}
_TEXT_FONTS = {"text": "mathrm", "textrm": "mathrm", "mbox": "mathrm", "textit": "mathit", "textbf": "mathbf"}
_ACCENTS = frozenset({"bar", "overline", "tilde", "widetilde", "hat", "widehat", "vec", "dot", "sqrt"})
_ONE_ARGUMENT = _ACCENTS | {*_FONTS.values(), *_TEXT_FONTS, "mathsf", "mathbb"}
_TOKEN = re.compile(r"\\[A-Za-z]+|\\.|\S", re.DOTALL)
_LONGEST, _DEEPEST = 1000, 16


def tex(value: Value) -> str:
    """Mathematics-mode LaTeX for the `TeX` option of a parameter. A string may hold `harmless` mathematics."""
    if isinstance(value, str):
        return harmless(value) if re.search(r"[\\_^$]", value) else letters(value)
    if not isinstance(value, Expr):
        return letters(value.name if isinstance(value, Symbol) else str(value))
    name, parts = str(value.head), [tex(arg) for arg in value.args]
    if parts and name.startswith(("Sub", "Super", "Power")) and not re.fullmatch(r"\w|\\[A-Za-z]+ ", parts[0]):
        parts[0] = f"{{{parts[0]}}}"
    if (name, len(parts)) in _LAYOUTS:
        return _LAYOUTS[name, len(parts)].format(*parts)
    if name == "Subscript" and parts:
        return f"{parts[0]}_{{{','.join(parts[1:])}}}"
    if name in ("Times", "Plus", "List"):
        return {"Times": " ", "Plus": "+", "List": ","}[name].join(parts)
    if isinstance(value.head, Expr) and str(value.head.head) == "Derivative" and len(parts) == 1:
        return parts[0] + "'"
    if isinstance(value.head, Symbol):
        return f"{letters(name)}({','.join(parts)})"
    return letters(input_form(value))


def letters(text: str) -> str:
    """Text in mathematics mode. No character of it can start a command."""
    return "".join(map(_character, text))


def harmless(text: str, *, words: bool = False) -> str:
    """Letters, signs, accents, fonts and scripts are kept as mathematics; a string with anything else stays text.

    The result is written anew from what was understood, and so always compiles. With `words`, a run of
    several letters is set upright, so that it does not read as a product.
    """
    tokens = _TOKEN.findall(text.strip().strip("$") if text.strip().startswith("$") else text)[::-1]
    try:
        if len(tokens) > _LONGEST:
            raise ValueError
        result = _sequence(tokens, 0, words)
        if not tokens:
            return result
    except (ValueError, IndexError):
        pass
    return r"\mathrm{" + r"\backslash ".join(map(letters, text[:_LONGEST].split("\\"))) + "}"


def _sequence(tokens: list[str], depth: int, words: bool) -> str:
    """Read up to a closing brace. The next token is the last of the list."""
    atoms: list[str] = []
    scripts = ""
    while tokens and tokens[-1] != "}":
        token = tokens[-1]
        if token[1:] in _FONTS:
            tokens.pop()
            return "".join(atoms) + rf"\{_FONTS[token[1:]]}{{{_sequence(tokens, depth + 1, False)}}}"
        if token in ("^", "_", "'"):
            mark = "_" if tokens.pop() == "_" else "^"
            base = atoms.pop() if atoms else "{}"
            # TeX refuses two superscripts, and takes the scripts of an accent out of its braces.
            base, scripts = ("{{}" + base + "}", mark) if mark in scripts else (base, scripts + mark)
            atoms.append(base + mark + "{" + (r"\prime " if token == "'" else _atom(tokens, depth + 1, words)) + "}")
            continue
        scripts, run = "", ""
        while words and tokens and tokens[-1].isascii() and (tokens[-1].isalnum() if run else tokens[-1].isalpha()):
            run += tokens.pop()
        if run:
            atoms.append(rf"\mathrm{{{run}}}" if len(run) > 1 else run)
        elif token == "{":
            inner = _atom(tokens, depth + 1, words)
            atoms.append(("{{}" if inner.endswith("}") and re.search(r"[_^]", inner) else "{") + inner + "}")
        else:
            atoms.append(_atom(tokens, depth + 1, words))
    return "".join(atoms)


def _atom(tokens: list[str], depth: int, words: bool) -> str:
    token = tokens.pop()
    if depth > _DEEPEST or token in ("^", "_", "}", "\\"):
        raise ValueError
    if token == "{":
        inner = _sequence(tokens, depth, words)
        tokens.pop()
        return inner
    if token[0] != "\\":
        return r"\sim " if token == "~" else _character(token)
    name = token[1:]
    if name in _SIGNS:
        return token + " " * name.isalpha()
    if name not in _ONE_ARGUMENT:
        raise ValueError
    return rf"\{_TEXT_FONTS.get(name, name)}{{{_atom(tokens, depth + 1, words and name in _ACCENTS)}}}"


def _character(c: str) -> str:
    if c.isascii():
        return c if c.isalnum() or c in "+-*/=,.()[]'|<>!:; " else "\\" + c if c in "$#%&_{}" else ""
    if c in _LATIN_CAPITALS or c in _SPECIAL:
        return _LATIN_CAPITALS.get(c) or _SPECIAL[c]
    words = unicodedata.name(c, "").split()
    if words[:1] == ["GREEK"] and len(words) == 4 and words[2] == "LETTER":
        letter = words[3].lower().replace("lamda", "lambda")
        letter = letter.capitalize() if words[1] == "CAPITAL" else letter
        return f"\\{letter} " if letter in GREEK else ""
    return "".join(part for part in unicodedata.normalize("NFKD", c) if part.isascii() and part.isalnum())
