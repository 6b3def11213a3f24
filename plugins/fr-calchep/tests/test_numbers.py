"""The written tables, read by CalcHEP's documented rules, give the core's vertices number by number."""

import itertools
import math
import re
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from frcore import IMAGINARY_UNIT, InternalParameter, add, call, multiply, number, parity, symbol

pytestmark = pytest.mark.filterwarnings("ignore:the matrix subclass")

METRIC = np.diag([1.0, -1, -1, -1])
PAULI = np.array([[[1, 0], [0, 1]], [[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.block([[0 * s, s], [g * s, 0 * s]]) for g, s in zip(np.diag(METRIC), PAULI, strict=True)])
GAMMA5 = 1j * GAMMA[0] @ GAMMA[1] @ GAMMA[2] @ GAMMA[3]
C = 1j * GAMMA[2] @ GAMMA[0]
UNIT = np.eye(4)
PROJECTORS = {"": UNIT, "L": (UNIT - GAMMA5) / 2, "R": (UNIT + GAMMA5) / 2}


def colour_tensors() -> dict[str, np.ndarray]:
    t = np.zeros((8, 3, 3), complex)
    for a, pair in ((0, [0, 1]), (3, [0, 2]), (5, [1, 2])):
        t[a][np.ix_(pair, pair)], t[a + 1][np.ix_(pair, pair)] = PAULI[1] / 2, PAULI[2] / 2
    t[2], t[7] = np.diag([1, -1, 0]) / 2, np.diag([1, 1, -2]) / 12**0.5
    k6, eps = np.zeros((6, 3, 3)), np.zeros((3, 3, 3))
    for m, (i, j) in enumerate(zip(*np.triu_indices(3), strict=True)):
        k6[m, i, j] = k6[m, j, i] = 1 if i == j else 0.5**0.5
    for key in itertools.permutations(range(3)):
        eps[key] = parity(key)
    trace = 4 * np.einsum("aij,bjk,cki->abc", t, t, t)
    t6 = 2 * np.einsum("mij,aik,nkj->amn", k6, t, k6)
    return {"T": t, "T6": t6, "f": trace.imag, "d": trace.real, "Eps": eps, "K6": k6, "K6bar": k6}


COLOUR = colour_tensors()


def slash(vector: np.ndarray) -> np.ndarray:
    return np.einsum("m,mij->ij", METRIC @ vector, GAMMA)


class Wave:
    """A random incoming particle: a momentum, two polarisation vectors, a spinor and a colour vector."""

    def __init__(self, name: str, colour: int, rng: np.random.Generator) -> None:
        self.name, self.representation = name, colour
        self.momentum, self.index, self.index2, self.spinor = rng.normal(size=(4, 4))
        self.colour = rng.normal(size=abs(colour))


def core_value(vertex, waves: list[Wave], values) -> complex:
    total = 0
    for term in vertex.terms:
        operands, labels = [], {}
        for tensor in term.colour:
            size = {"Gluon": 8, "Sextet": 6}.get(tensor.indices[0].kind, 3)
            array = np.eye(size) if tensor.name == "delta" else COLOUR[tensor.name]
            slots = [labels.setdefault(i.leg if i.leg > 0 else i, len(labels)) for i in tensor.indices]
            operands += [array.conj() if tensor.conjugate else array, slots]
        for k, wave in enumerate(waves, 1):
            operands += [wave.colour, [labels.setdefault(k, len(labels))]]
        lorentz = sum(float(factor) * product_value(product, waves) for factor, product in term.lorentz.terms)
        total += term.coupling.formula.evaluate(values) * np.einsum(*operands, [], optimize=True) * lorentz
    return total


def product_value(product, waves: list[Wave]) -> complex:
    dummies = sorted({v for chain in product.chains for v in chain.gammas if v.kind == "dummy"})
    total = 0
    for axes in itertools.product(range(4), repeat=len(dummies)):
        summed = dict(zip(dummies, UNIT[list(axes)], strict=True))

        def vector(v, summed=summed):
            return summed[v] if v in summed else getattr(waves[v.leg - 1], v.kind)

        value = math.prod(METRIC[k, k] for k in axes)
        value *= math.prod(vector(a) @ METRIC @ vector(b) for a, b in product.dots)
        value *= math.prod(-np.linalg.det([METRIC @ vector(v) for v in four]) for four in product.epsilons)
        for chain in product.chains:
            matrix = np.linalg.multi_dot([C, *(slash(vector(v)) for v in chain.gammas), PROJECTORS[chain.projector]])
            value *= waves[chain.row - 1].spinor @ matrix @ waves[chain.column - 1].spinor
        total += value
    return total


def cells(file: Path) -> list[list[str]]:
    lines = file.read_text().splitlines()
    assert max(map(len, lines[3:]), default=0) < len(lines[2]) < 4096
    return [[cell.strip() for cell in line.split("|")] for line in lines[3:] if not line.startswith("%")]


class Tables:
    def __init__(self, folder: Path) -> None:
        self.values = {name: getattr(math, name) for name in dir(math)} | {"if_": lambda c, a, b: a if c > 0 else b}
        for name, text, *_ in cells(folder / "vars1.mdl") + cells(folder / "func1.mdl"):
            self.values[name] = eval(text.split("%")[0].replace("^", "**").replace("if(", "if_("), self.values)
        self.particles = cells(folder / "prtcls1.mdl")
        self.rows = {}
        for *names, factor, lorentz in cells(folder / "lgrng1.mdl"):
            names = [name for name in names if name]
            assert "+" not in factor and "-" not in factor[1:] and "/" not in lorentz and "GG" not in lorentz
            assert self.rows.setdefault(tuple(sorted(names)), (names, factor, lorentz))[0] is names

    def row(self, waves: list[Wave], fermions: set[str], strong: float) -> complex:
        if (key := tuple(sorted(wave.name for wave in waves))) not in self.rows:
            return 0
        names, factor, lorentz = self.rows[key]
        unused = list(waves)
        legs = [unused.pop([wave.name for wave in unused].index(name)) for name in names]
        scope = self.values | {"i": 1j, "GG": strong, "G5": np.matrix(GAMMA5), "ONE": np.matrix(UNIT)}
        scope |= {"gamma": lambda v: np.matrix(slash(v)), "dot": lambda a, b: a @ METRIC @ b}
        scope["eps"] = lambda *four: np.linalg.det([METRIC @ v for v in four])
        for k, leg in enumerate(legs, 1):
            scope |= {f"p{k}": leg.momentum, f"m{k}": leg.index, f"M{k}": leg.index2}
        text = re.sub(r"(\w\d)\.(\w\d)", r"dot(\1,\2)", lorentz).replace("G(", "gamma(")
        line = [leg for leg in legs if leg.name in fermions]
        if line:
            # Every term gets the unit matrix, since a bare number stands for it.
            value = eval(re.sub(r"(^(?!-)|[+-]|(?<![a-z])\((?!-))", r"\1ONE*", text), scope)
            value = line[0].spinor @ C @ np.asarray(value) @ line[1].spinor * parity([waves.index(x) for x in line])
        else:
            value = eval(text, scope)
        return eval(factor.replace("^", "**"), scope) * value * implied_colour(legs)

    def exchanges(self):
        """The two ends of each auxiliary field, the representation of the first, and its number of indices."""
        for _, name, antiname, _, spin, _, _, colour, mark, *_ in self.particles:
            for a, b, sign in {(name, antiname, 1), (antiname, name, 1 if name == antiname else -1)}:
                representation = int(colour) * (sign if colour in "36" else 1)
                if mark == "*":
                    yield a, b, representation, int(spin) // 2
                if spin == "2":
                    yield a + ".t", b + ".t", representation, 2

    def vertex(self, waves: list[Wave], fermions: set[str], strong: float) -> complex:
        total = self.row(waves, fermions, strong)
        for order in ((0, 1, 2, 3), (0, 2, 1, 3), (0, 3, 1, 2)) if len(waves) == 4 else ():
            pairs = [waves[k] for k in order[:2]], [waves[k] for k in order[2:]]
            sign = parity([k for k in order if waves[k].name in fermions])
            for *ends, colour, rank in self.exchanges():
                keys = [tuple(sorted([a.name, b.name, end])) for (a, b), end in zip(pairs, ends, strict=True)]
                if not all(key in self.rows for key in keys):
                    continue
                for state, *axes in itertools.product(np.eye(abs(colour)), *[range(4)] * rank):
                    value = sign * (-1) ** rank * math.prod(METRIC[k, k] for k in axes)
                    for pair, end, side in zip(pairs, ends, (1, -1 if abs(colour) in (3, 6) else 1), strict=True):
                        field = Wave(end, side * colour, np.random.default_rng(0))
                        field.colour, field.momentum = state, -pair[0].momentum - pair[1].momentum
                        field.index, field.index2 = UNIT[[*axes, 0, 0][:2]]
                        value *= self.row([*pair, field], fermions, strong)
                    total += value
        return 1j * total


def implied_colour(legs: list[Wave]) -> complex:
    coloured = sorted(
        (x for x in legs if x.representation != 1), key=lambda x: (-abs(x.representation), x.representation)
    )
    kinds, vectors = tuple(x.representation for x in coloured), [x.colour for x in coloured]
    scalars = math.prod(x.colour[0] for x in legs if x.representation == 1)
    if len(kinds) < 3:
        assert kinds in ((), (8, 8), (-3, 3), (-6, 6))
        return scalars * (vectors[0] @ vectors[1] if kinds else 1)
    tensor = {
        (8, 8, 8): -1j * COLOUR["f"],
        (8, -3, 3): COLOUR["T"],
        (8, -6, 6): COLOUR["T6"],
        **dict.fromkeys([(3, 3, 3), (-3, -3, -3)], COLOUR["Eps"]),
        **dict.fromkeys([(-6, 3, 3), (6, -3, -3)], COLOUR["K6"]),
    }[kinds]
    return scalars * np.einsum("abc,a,b,c", tensor, *vectors)


GHOSTS_AND_GOLDSTONES = {"G0": "Z.f", "GP": "W+.f", "GPbar": "W-.f", "ghWp": "W+.c", "ghWpbar": "W-.C"}
GHOSTS_AND_GOLDSTONES |= {"ghWm": "W-.c", "ghWmbar": "W+.C"}
for ghost, boson in (("ghA", "a"), ("ghZ", "Z"), ("ghG", "g")):
    GHOSTS_AND_GOLDSTONES |= {ghost: boson + ".c", ghost + "bar": boson + ".C"}


def compare(folder: Path, model, vertices, *, alpha_s: float | None = None, absent=()) -> None:
    """With `alpha_s`, only GG has the new value in the tables. The `absent` lists of legs must have no rule."""
    tables, rng = Tables(folder), np.random.default_rng(1)
    values = (model.with_values({"aS": alpha_s}) if alpha_s else model).values
    fermions = {name for p in model.particles if p.spin == "F" for name in (p.name, p.antiname)}
    assert vertices
    for vertex in [*vertices, *(evolve(vertices[0], legs=legs, terms=()) for legs in absent)]:
        waves = [Wave(GHOSTS_AND_GOLDSTONES.get(leg.symbol, leg.name), leg.colour, rng) for leg in vertex.legs]
        waves[0].momentum = -sum(wave.momentum for wave in waves[1:])
        for wave, leg in zip(waves, vertex.legs, strict=True):
            if leg.spin == "T":
                wave.index2 = wave.index
        found = tables.vertex(waves, fermions, values["G"])
        assert found == pytest.approx(core_value(vertex, waves, values), rel=1e-9, abs=1e-13), str(vertex)


@pytest.mark.parametrize("gauge", ["Feynman", "unitary"])
def test_standard_model(standard_model, export, tmp_path: Path, gauge: str) -> None:
    assert export(standard_model(gauge), tmp_path) == []
    compare(tmp_path, *standard_model(gauge), alpha_s=0.2)


LAGRANGIANS = "LMajorana LGluino LSquarks LLeptoquark LEpsilon LSextet LOctet LVector LDoublyCharged LAxion LDipole"


@pytest.mark.parametrize("lagrangian", [*LAGRANGIANS.split(), "LContact", "LMajoranaContact", "LGraviton"])
def test_new_physics(zoo, export, tmp_path: Path, lagrangian: str) -> None:
    assert export(zoo(lagrangian), tmp_path) == []
    compare(tmp_path, *zoo(lagrangian), alpha_s=0.2)


def test_auxiliary_fields_make_no_vertex_that_the_model_lacks(zoo, export, tmp_path: Path) -> None:
    model, vertices = zoo("LSquarks")
    export((model, vertices), tmp_path)
    legs = list(dict.fromkeys(leg for vertex in vertices for leg in vertex.legs))
    present = {tuple(sorted(vertex.names)) for vertex in vertices}
    absent = [
        four
        for four in itertools.combinations_with_replacement(legs, 4)
        if tuple(sorted(leg.name for leg in four)) not in present
    ]
    assert len(absent) > 100
    compare(tmp_path, model, vertices, absent=absent)


def test_four_gluons_with_another_strength_or_structure(standard_model, export, tmp_path: Path) -> None:
    rules = standard_model("unitary", "f[a,b1,c1] f[a,d1,e1] G[m1,b1] G[m2,c1] G[m1,d1] G[m2,e1] ee/7")
    export(rules, tmp_path)
    compare(tmp_path, *rules)


def test_the_ghost_that_is_added_is_that_of_the_standard_model(standard_model, export, tmp_path: Path) -> None:
    model, vertices = standard_model("unitary")
    without = tuple(vertex for vertex in vertices if all(leg.spin != "U" for leg in vertex.legs))
    assert export((model, without), tmp_path) == ["CalcHEP needs the ghost vertex of g, so it was added."]
    compare(tmp_path, model, [vertex for vertex in vertices if vertex not in without])


def test_a_gluon_vertex_with_mixed_powers_stops_the_running(standard_model, export, tmp_path: Path) -> None:
    rules = standard_model("unitary", "LGauge + LGhost + (gs + ee) T[a,i,j] tbar[r,i].t[r2,j] Ga[al,r,r2] G[al,a]")
    (message,) = export(rules, tmp_path)
    assert "does not run" in message and "(t~ t g)" in message
    assert "GG" not in (tmp_path / "lgrng1.mdl").read_text()
    compare(tmp_path, *rules)


Z = symbol("ka") - IMAGINARY_UNIT * symbol("kb")
FUNCTIONS = "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh exp log abs re im conjugate"
FORMULAS = [
    *(call(name, Z) for name in FUNCTIONS.split()),
    *(Z**n for n in (-3, 2, 0.5, 11, Z)),
    call("pow", -symbol("ka"), number(1) / 2),
    call("pow", -symbol("ka"), number(1) / 3),
    call("log", -symbol("ka")),
    *(call(op, symbol("kb"), symbol(x), Z, number(2)) for op in ("if_less", "if_equal") for x in ("ka", "kb", "kc")),
    call("if_equal", Z, symbol("ka"), number(1), Z),
    add(multiply([Z + k] * 5) / (k + 1) for k in range(300)),
    multiply(symbol("ka") + number(k) / 1000 for k in range(200)) * IMAGINARY_UNIT,
]


def test_complex_and_long_formulas(zoo, export, tmp_path: Path) -> None:
    model, _ = zoo("LAxion")
    # Adding Z keeps every parameter complex, so that it has both parts.
    new = [
        InternalParameter(name=f"w{k}", symbol=f"w{k}", formula=formula + Z, is_complex=True)
        for k, formula in enumerate(FORMULAS)
    ]
    model = evolve(model, internal=(*model.internal, *new))
    export((model, ()), tmp_path, max_expression_length=80)
    values = Tables(tmp_path).values
    for p in new:
        assert complex(values["R" + p.name], values["I" + p.name]) == pytest.approx(model.values[p.name]), p.formula
    assert max(len(text.split(" %")[0]) for _, text in cells(tmp_path / "func1.mdl")) <= 80
