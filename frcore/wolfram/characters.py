"""Named characters such as \\[Alpha]."""

from __future__ import annotations

_GREEK = (
    "Alpha Beta Gamma Delta CurlyEpsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho FinalSigma "
    "Sigma Tau Upsilon CurlyPhi Chi Psi Omega"
)
_OTHER_LETTERS = (
    "Epsilon 3f5 Phi 3d5 CurlyTheta 3d1 CurlyKappa 3f0 CurlyPi 3d6 CurlyRho 3f1 Digamma 3dd Micro b5 HBar 210f "
    "Aleph 2135 ScriptL 2113 WeierstrassP 2118 Angstrom 212b Prime 2032 DoublePrime 2033 Dagger 2020 "
    "DoubleDagger 2021 EmptySquare 25a1 FilledSquare 25a0 EmptyCircle 25cb FilledCircle 25cf EmptyDiamond 25c7 "
    "EmptyUpTriangle 25b3 EmptySet 2205 Bullet 2022 Ellipsis 2026 FivePointedStar 2605 Section a7 Copyright a9 "
    "Sharp 266f Flat 266d Natural 266e Checkmark 2713 SZ df OSlash f8 ARing e5 AE e6 LSlash 142 "
    "Degree b0 Infinity 221e ExponentialE f74d ImaginaryI f74e ImaginaryJ f74f"
)
_SIGNS = (
    "Rule f522 RuleDelayed f51f Equal f431 LongEqual f7d9 NotEqual 2260 LessEqual 2264 GreaterEqual 2265 "
    "LessSlantEqual 2a7d GreaterSlantEqual 2a7e And 2227 Or 2228 Not ac Element 2208 Times d7 Divide f7 Minus 2212 "
    "Cross f4a0 CenterDot b7 CircleTimes 2297 CirclePlus 2295 Wedge 22c0 Star 22c6 PlusMinus b1 MinusPlus 2213 "
    "Sqrt 221a Function f4a1 Transpose f3c7 Conjugate f3c8 ConjugateTranspose f3c9 HermitianConjugate f3ce "
    "LeftDoubleBracket 301a RightDoubleBracket 301b LeftAssociation f113 RightAssociation f114 RightArrow 2192 "
    "LeftArrow 2190 LeftRightArrow 2194 LongRightArrow 27f6 DoubleRightArrow 21d2 Implies f523 PartialD 2202 "
    "Del 2207 Sum 2211 Product 220f Integral 222b Tilde 223c TildeTilde 2248 Congruent 2261 Proportional 221d "
    "LeftAngleBracket 2329 RightAngleBracket 232a Dash 2013 LongDash 2014 Hyphen 2010 OpenCurlyQuote 2018 "
    "CloseCurlyQuote 2019 OpenCurlyDoubleQuote 201c CloseCurlyDoubleQuote 201d InvisibleTimes 2062 "
    "InvisibleSpace f360 InvisibleComma f765 NonBreakingSpace a0 ThinSpace 2009 VeryThinSpace 200a "
    "MediumSpace 205f ThickSpace 2005 NegativeThinSpace f382 NoBreak 2060 IndentingNewLine f3a3 NewLine a "
    "LineSeparator 2028 Continuation f3b1 AlignmentMarker f760"
)
_ACCENTS = {
    "Acute": "\u0301",
    "Grave": "\u0300",
    "Hat": "\u0302",
    "Tilde": "\u0303",
    "DoubleDot": "\u0308",
    "Hacek": "\u030c",
    "Cedilla": "\u0327",
}


def _table(text: str) -> dict[str, str]:
    words = text.split()
    return {name: chr(int(code, 16)) for name, code in zip(words[::2], words[1::2], strict=True)}


def _letters() -> dict[str, str]:
    table = {}
    for n, name in enumerate(_GREEK.split()):
        table[name] = chr(0x3B1 + n)
        if name != "FinalSigma":
            table["Capital" + name.removeprefix("Curly")] = chr(0x391 + n)
    alphabets = (
        ("Script", 0xF6B2, 0xF770),
        ("Gothic", 0xF6CC, 0xF78A),
        ("DoubleStruck", 0xF6E6, 0xF7A4),
        ("Formal", 0xF800, 0xF81A),
    )
    for style, small, capital in alphabets:
        for n in range(26):
            table[style + chr(65 + n)] = chr(small + n)
            table[f"{style}Capital{chr(65 + n)}"] = chr(capital + n)
    return table | _table(_OTHER_LETTERS)


LETTERS = _letters()
NAMED = LETTERS | _table(_SIGNS)
NAMES = {character: name for name, character in NAMED.items()}


def named_character(name: str) -> str | None:
    if name in NAMED:
        return NAMED[name]
    plain = name.removeprefix("Capital")
    if plain[1:] not in _ACCENTS:
        return None
    from unicodedata import normalize

    return normalize("NFC", (plain[0].lower() if plain == name else plain[0]) + _ACCENTS[plain[1:]])


def ascii_name(name: str) -> str:
    """A name with its special letters spelled out: α becomes alpha, Δ becomes Delta."""
    return name if name.isascii() else "".join(map(_spelled, name))


def _spelled(character: str) -> str:
    if character.isascii():
        return character
    name = NAMES.get(character)
    if name is None:
        from unicodedata import normalize

        return normalize("NFKD", character).encode("ascii", "ignore").decode() or f"u{ord(character):04x}"
    if name.startswith("Capital"):
        return name.removeprefix("Capital")
    return name.removeprefix("Curly").lower() if "\u0370" <= character <= "\u03ff" else name
