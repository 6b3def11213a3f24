import cmath
import random
import re
import shutil
import subprocess
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from frcore import IMAGINARY_UNIT, FrcoreError, Report, Session, call, number, symbol
from frcore.formats.tex.diagrams import diagram
from frcore.formats.tex.formulas import FormulaWriter
from frcore.formats.tex.names import Names, text
from frcore.language.tex import harmless, tex
from frcore.modelling import DC, FS, HC, Ga, I, ModelSpec, indices, partial, symbols

needs_latex = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")


def compiled(path):
    """The log of a run that must succeed."""
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout[-2000:]
    return done.stdout


@pytest.fixture(scope="module")
def sm():
    session = Session(Report())
    session.load("SM")
    return session


def vertex(session, lagrangian, *legs):
    (found,) = session.feynman_rules(lagrangian, flavor_expand=True, select_particles=[legs])
    return found


def rule(session, lagrangian, *legs):
    return session.display(vertex(session, lagrangian, *legs)).partition("& ")[2].removesuffix(r"\end{aligned}$")


VALUES = {"x": 0.7, "y": 1.3, "z": 0.4 + 0.9j}


def read_back(latex):
    """The value of a printed formula, as a reader takes it."""
    latex = re.sub(r"\\allowbreak|\\[bB]ig[lr]?|\\,", " ", latex)
    tokens = re.findall(r"\\[a-z]+|\d+|\S", latex)[::-1]

    def total():
        value = 0
        while tokens and tokens[-1] not in (")", "}", r"\rvert"):
            product = -1 if tokens[-1] == "-" else 1
            if tokens[-1] in "+-":
                tokens.pop()
            while tokens and tokens[-1] not in (")", "}", r"\rvert", "+", "-"):
                product = product / (tokens.pop() and power()) if tokens[-1] == "/" else product * power()
            value += product
        tokens[-1:] = []
        return value

    def power():
        base = atom()
        if tokens[-3:] == ["*", "{", "^"]:
            del tokens[-4:]
            return complex(base).conjugate()
        return complex(base) ** (tokens.pop() and atom()) if tokens[-1:] == ["^"] else base

    def atom():
        token = tokens.pop()
        if token in ("(", "{", r"\lvert"):
            return abs(total()) if token == r"\lvert" else total()
        if token == r"\frac":
            return atom() / atom()
        if token[0] == "\\":
            return getattr(cmath, token[1:])(atom())
        return int(token) if token.isdigit() else {**VALUES, "i": 1j}[token]

    return total()


def compound(parts):
    positive = parts.map(lambda f: call("abs", f) + 1)
    return st.one_of(
        st.lists(parts, min_size=2, max_size=5).flatmap(
            lambda fs: st.sampled_from([call("add", *fs), call("mul", *fs)])
        ),
        st.tuples(parts, st.sampled_from([-2, -1, 2, 3])).map(lambda pair: pair[0] ** pair[1]),
        st.tuples(positive, st.sampled_from([Fraction(1, 2), Fraction(-1, 2), Fraction(3, 4)])).map(
            lambda pair: pair[0] ** pair[1]
        ),
        parts.map(lambda f: call("cos", call("abs", f))),
    )


NUMBERS = [number(n) for n in (-1, 2, -3, Fraction(1, 2), Fraction(-2, 3))]
COMPLEX = symbol("z", real=False)
LEAVES = st.sampled_from([symbol("x"), symbol("y"), COMPLEX, COMPLEX.conjugate(), IMAGINARY_UNIT, *NUMBERS])


@settings(max_examples=300, deadline=None, derandomize=True)
@given(st.recursive(LEAVES, compound, max_leaves=30))
def test_a_printed_formula_reads_as_its_value(formula):
    try:
        value = formula.evaluate(VALUES)
    except ArithmeticError:
        assume(False)
    assume(abs(value) < 1e6)
    assert read_back(FormulaWriter(Names())(formula)) == pytest.approx(value, rel=1e-6, abs=1e-9)


def test_a_long_fraction_or_root_is_no_box_and_keeps_its_value():
    long = call("add", *(symbol("x") ** n * n for n in range(2, 20)))
    for formula in (long / symbol("y"), symbol("y") / (long * symbol("x")), long ** Fraction(1, 2)):
        printed = FormulaWriter(Names())(formula)
        assert not re.search(r"\\sqrt|\\frac(?!\{1\}\{y\})", printed)
        assert read_back(printed) == pytest.approx(formula.evaluate(VALUES))


def test_the_rules_of_the_textbook(sm):
    assert rule(sm, "LFermions", "ebar", "e", "A") == r"-i\,e\,(\gamma^{\mu_{3}})_{s_{1}s_{2}}"
    assert rule(sm, "LFermions", "ubar", "u", "G") == (
        r"i\,g_{s}\,T_{m_{1}\,m_{2}}^{a_{3}}\,(\gamma^{\mu_{3}})_{s_{1}s_{2}}"
    )
    assert rule(sm, "LHiggs", "H", "H", "H") == r"-6\,i\,\lambda \,v"


@pytest.mark.parametrize(
    ("legs", "lines", "arrows"),
    [
        (("ebar", "e", "A"), ["Straight", "Straight", "Sine"], ["out", "in"]),
        (("ghGbar", "ghG", "G"), ["GhostDash", "GhostDash", "Curly"], ["out", "in"]),
        (("Z", "Z", "H"), ["Sine", "Sine", "ScalarDash"], []),
    ],
)
def test_a_diagram_follows_the_propagators(sm, legs, lines, arrows):
    picture = diagram(vertex(sm, "LSM", *legs))
    assert re.findall(r"\\leg\{\d+\}\{(\w+)\}", picture) == lines
    radii = re.findall(r"\\legarrow\{\d+\}\{(.*?)\}\{(.*?)\}", picture)
    assert ["in" if float(tip) < float(base) else "out" for base, tip in radii] == arrows


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ("H_5^{++}", "H_{5}^{++}"),
        (r"$\tilde\chi^0_1$", r"\tilde{\chi }^{0}_{1}"),
        (r"Z'^0", r"{{}Z^{\prime }}^{0}"),
        (r"\nu_{\rm R}", r"\nu _{\mathrm{R}}"),
        (r"\input{x}", r"\mathrm{\backslash input\{x\}}"),
        ("^^5cinput", r"\mathrm{5cinput}"),
        ("a}_b", r"\mathrm{a\}\_b}"),
        ("50%", r"50\%"),
    ],
)
def test_only_harmless_mathematics_is_kept(given, expected):
    assert harmless(given) == tex(given) == expected


UNRULY = [
    r"\input{other}",
    r"\immediate\write16{x}",
    r"\csname input\endcsname other",
    "^^5cinput other",
    r"$ \end{document} $",
    "} % \n \\input other {",
    r"\bar",
    "a_b_c^d^e''",
    r"\hat{a^b}^c_\bar{x_y}_z",
    "& # ~ \\\\ [3] * é ß α Ϙ 粒 \x00 `",
    "",
]


def test_text_is_escaped():
    assert text("50% of a_b \\x é") == r"50\% of a\_b \textbackslash{}x \'{e}"


@needs_latex
def test_whatever_a_model_says_is_only_printed(tmp_path):
    m = ModelSpec(" ".join(UNRULY), information={"Authors": UNRULY})
    lagrangian = 0
    for k, name in enumerate(UNRULY):
        kind = m.index(f"Dark{k}", 2, style=name)
        field = m.scalar(f"X{k}", self_conjugate=False, tex=name, antiparticle_tex=name + "^*")
        plain = m.scalar(f"Y{k}", self_conjugate=False, particle_name=f"{name}{k}", indices=[kind])
        g = m.external(f"g{k}", 1, tex=name, description=name)
        lagrangian += m.internal(f"h{k}", g**2, tex=name, description=name) * field.bar * field * plain.bar * plain
    session = Session(Report())
    session.load(m)
    path = session.write_tex_output(session.feynman_rules(lagrangian), tmp_path / "model.tex", lagrangians=lagrangian)
    source = path.read_text(encoding="ascii")
    assert not re.search(r"\\(input|write|immediate|csname)|\^\^", source)
    assert source.count(r"\end{document}") == 1
    compiled(path)


@needs_latex
def test_any_name_compiles(tmp_path):
    pieces = [*"ab1{}^_'$ ~&", r"\bar", r"\rm ", r"\alpha", r"\sqrt", r"\text", r"\,", "\\", "[", r"\sin", "α"]
    generator = random.Random(0)
    names = ["".join(generator.choices(pieces, k=generator.randint(1, 8))) for _ in range(3000)]
    lines = [f"${harmless(name, words=words)} $\\par" for name in names for words in (False, True)]
    path = tmp_path / "names.tex"
    path.write_text(
        "\\documentclass{article}\\usepackage{amsmath}\\begin{document}\n" + "\n".join(lines) + "\\end{document}"
    )
    compiled(path)


@needs_latex
def test_the_standard_model_and_an_effective_operator_fit_the_page(sm, tmp_path):
    operator = "gs/vev^2 f[x, y, z] FS[G, al, be, x] FS[G, be, ga, y] FS[G, ga, al, z]"
    vertices = sm.feynman_rules(f"LSM + {operator}", free=["G0", "GP", "GPbar"])
    path = sm.write_tex_output(vertices, tmp_path / "sm", lagrangians=["LYukawa", "I uqbar.Ga[al].DC[uq, al]"])
    assert path.name == "sm.tex"
    assert path.read_text().count(r"\begin{tikzpicture}") == len(vertices)
    assert "Overfull" not in compiled(path)


@needs_latex
def test_what_jupyter_shows_is_valid_latex(sm, tmp_path):
    vertices = sm.feynman_rules("LSM")
    shown = [sm.model, *vertices[:5], sm.display(vertices), sm.display("LSM"), symbols("H")[0] ** 2]
    body = "\n\n".join(thing._repr_latex_() for thing in shown)
    path = tmp_path / "shown.tex"
    path.write_text(rf"\documentclass{{article}}\usepackage{{amsmath}}\begin{{document}}{body}\end{{document}}")
    compiled(path)


def test_a_model_shows_its_particles(sm):
    assert r"W^{+},\ W^{-} & 1 & 1 & 1 & M_{W} = 79.8244 & 24" in sm.model._repr_latex_()


def test_a_model_whose_values_are_not_finite_yet_is_still_written(tmp_path):
    m, session = ModelSpec("Waiting"), Session(Report())
    m.scalar("X", self_conjugate=True, mass=m.internal("M", 10**100 / m.external("x", 0)))
    assert "& M &" in session.load(m)._repr_latex_()
    assert r"{M = \frac{10^{100}}{x}}" in session.write_tex_output(file=tmp_path / "m").read_text()


def test_a_lagrangian_shows_as_on_paper():
    m = ModelSpec("QED")
    psi, A = m.fermion("f", self_conjugate=False, tex=r"\psi"), m.vector("A", self_conjugate=True)
    phi, (mu, nu) = m.scalar("phi", self_conjugate=False), indices("mu nu")
    L = (
        -(FS(A, mu, nu) ** 2) / 4
        + I * psi.bar * Ga[mu] * DC(psi, mu)
        - 2 * HC(partial(phi, mu)) * (A[mu] - phi * A[mu])
    )
    assert L._repr_latex_().replace(" ", "").split("&")[1:] == [
        r"-\frac{1}{4}\,A_{\mu\,\nu}^{2}\\",
        r"+i\,\bar{\psi}\,\gamma^{\mu}\,D_{\mu}\psi\\",
        r"-2\,{{}(\partial_{\mu}\phi)}^{\dagger}\,(A_{\mu}-\phi\,A_{\mu})\end{aligned}$",
    ]


def run(tmp_path, monkeypatch, script):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "script.m").write_text(script)
    Session(Report()).run_script("script.m")


def test_a_script_writes_several_lists_to_a_file_named_after_the_model(tmp_path, monkeypatch):
    script = """LoadModel["QCD"]; v[l_] := FeynmanRules[l, ScreenOutput -> False];
        WriteTeXOutput[v[LGauge], v[LQuark], PrintLagrangian -> {LGhost}]"""
    run(tmp_path, monkeypatch, script)
    source = (tmp_path / "QCD.tex").read_text()
    assert source.count(r"\begin{tikzpicture}") == 3
    assert r"\section{Lagrangian}" in source


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("LGauge", "expected a list of vertices"),
        ("PrintLagrangian -> LGuage", "LGuage is not defined"),
        ("PrintLagrangian -> True", "needs Lagrangians"),
        ("Output -> paper", "needs a file name in quotes"),
    ],
)
def test_a_failure_leaves_the_old_file(tmp_path, monkeypatch, arguments, message):
    (tmp_path / "QCD.tex").write_text("old")
    with pytest.raises(FrcoreError, match=f"script.m:2: error: .*{message}"):
        run(tmp_path, monkeypatch, f'LoadModel["QCD"];\nWriteTeXOutput[{arguments}]')
    assert (tmp_path / "QCD.tex").read_text() == "old"


def test_a_model_file_cannot_write(tmp_path, monkeypatch):
    (tmp_path / "eager.fr").write_text('WriteTeXOutput[Output -> "written.tex"]')
    with pytest.raises(FrcoreError, match="while a model is loading"):
        run(tmp_path, monkeypatch, 'LoadModel["QCD"]; LoadModel["QCD", "eager.fr"]')
    assert not (tmp_path / "written.tex").exists()
