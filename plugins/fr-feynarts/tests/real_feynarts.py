"""FeynArts' own source, run by frcore's evaluator in place of Mathematica, and its amplitudes as numbers."""

from itertools import count

import numpy as np

from frcore import Report
from frcore.wolfram import Evaluator, Expr, Symbol, input_form

from . import contraction as c
from .exports import FEYNARTS, files_of
from .model_files import ModelFiles, head, number

# What the evaluator lacks, and the settings of FeynArts' Setup.m.
_BEFORE = """
$VersionNumber = 12; $FAVerbose = 0; $CounterTerms = True; $ModelDebug = False;
Names[_] = {}; FindFile[file_] := file;
SubValues /: Set[SubValues[_], rules_] := Scan[(SetDelayed @@ #) &, Flatten[rules]];
"""
# FeynArts expects an empty list at level -2, and the evaluator has it at level -1.
_LEVEL = "Level[KinematicIndices[fi], {-2}]", "Cases[{KinematicIndices[fi]}, {___Symbol}, Infinity]"
# Nothing needs clearing in a new session, and trees have no loop denominators.
_AFTER = "Clear[ClearDefs, LoopPD]; ClearDefs[_] := Null; LoopPD[x_] := x;"


class FeynArts:
    """FeynArts with an export initialised. Its messages end up in `report.warnings`."""

    def __init__(self, folder, settings=""):
        self.report = Report()
        self.ev = Evaluator(self.report)
        self.ev.run(_BEFORE)
        main = (FEYNARTS / "FeynArts312.m").read_text()
        for start, end in (("KIs = ", "CI::usage"), ("P$Topology = ", "$FeynArts = {")):
            self.ev.run(main[main.index(start) : main.index(end)])
        for name in ("Utilities", "Topology", "Initialize", "Insert", "Analytic"):
            self.ev.run((FEYNARTS / "FeynArts" / f"{name}.m").read_text().replace(*_LEVEL))
        self.ev.run(_AFTER + settings)
        self.report.warnings.clear()
        self.files = ModelFiles(*files_of(folder))
        stem = input_form(str(folder / folder.name))
        self.ev.run(f"SetOptions[InsertFields, Model -> {stem}, GenericModel -> {stem}]")
        assert self.ev.run(f"InitializeModel[{stem}, GenericModel -> {stem}]") is Symbol("True")

    def process(self, process):
        """The squared tree amplitude of a 2 -> 2 process without colour, summed over spins, of √s and cos θ."""
        amplitudes = self.ev.run(
            f"CreateFeynAmp[InsertFields[CreateTopologies[0, 2 -> 2], {process}, InsertionLevel -> {{Particles}}]]"
            " /. M$FACouplings"
        )
        assert not self.report.warnings
        (legs,) = [rule.args[1] for rule in amplitudes.head.args if rule.args[0] is Symbol("Process")]
        masses = [number(leg.args[2], self.files.values).real for side in legs.args for leg in side.args]

        def squared(energy, cosine):
            point = _Point(self.files.values, masses, energy, cosine)
            return (abs(point.sum([point.value(graph.args[2]) for graph in amplitudes.args])[0]) ** 2).sum()

        return squared


def momentum_size(energy, a, b):
    return np.sqrt((energy**2 - (a + b) ** 2) * (energy**2 - (a - b) ** 2)) / (2 * energy)


class _Point:
    """Evaluates to (array, labels). Lorentz components carry (1, i, i, i), so that the metric is the identity."""

    _EUCLID = np.array([1, 1j, 1j, 1j])

    def __init__(self, values, masses, energy, cosine):
        self._values, self._momenta, self._masses, self._fresh = values, {}, {}, count()
        directions = {"Incoming": np.array([0, 0, 1]), "Outgoing": np.array([np.sqrt(1 - cosine**2), 0, cosine])}
        for (kind, direction), pair in zip(directions.items(), (masses[:2], masses[2:]), strict=True):
            size = momentum_size(energy, *pair)
            for k, (mass, sign) in enumerate(zip(pair, (1, -1), strict=True), 1):
                key = Symbol("FourMomentum")(Symbol(kind), k)
                self._momenta[key] = np.array([np.hypot(size, mass), *(sign * size * direction)])
                self._masses[key] = mass

    def _momentum(self, value):
        if head(value) == "Plus":
            return sum(map(self._momentum, value.args))
        return value.args[0] * self._momenta[value.args[1]] if head(value) == "Times" else self._momenta[value]

    def sum(self, terms):
        labels = sorted({label for _, its in terms for label in its}, key=str)
        if "row" in labels:  # a mass beside a slashed momentum
            terms = [term if term[1] else (term[0] * np.eye(4), ["row", "column"]) for term in terms]
        return sum(np.transpose(array, [its.index(label) for label in labels]) for array, its in terms), labels

    def _product(self, factors):
        array, labels = np.ones(()), []
        for other, its in factors:
            both = labels + its
            kept = [label for label in both if both.count(label) == 1]
            first, second, result = ([both.index(x) for x in group] for group in (labels, its, kept))
            array, labels = np.einsum(array, first, other, second, result), kept
        return array, labels

    def _chain(self, items):
        joints = ["row", *(next(self._fresh) for _ in items[1:]), "column"]
        factors = []
        for k, (array, labels) in enumerate(items):
            ends = {"row": joints[k], "column": joints[k + 1]}
            factors.append((array, [ends.get(label, label) for label in labels]))
        return self._product(factors)

    def _spinor(self, value, barred):
        """u for a positive momentum, and v = C ubar^T for a negative one."""
        key = value.args[0].args[1] if head(value.args[0]) == "Times" else value.args[0]
        p, mass = self._momenta[key], self._masses[key]
        spinors = (c.slash(p) + mass * np.eye(4)) @ np.vstack([np.eye(2), np.eye(2)]) / np.sqrt(2 * (p[0] + mass))
        if key != value.args[0]:
            spinors = c.CONJUGATION @ (spinors.conj().T @ c.GAMMA[0]).T
        return (spinors.conj().T @ c.GAMMA[0], [key, "column"]) if barred else (spinors, ["row", key])

    def _polarisation(self, key, index):
        p, mass = self._momenta[key], self._masses[key]
        size = np.linalg.norm(p[1:])
        vectors = [[0, 0, 1, 0], [0, p[3] / size, 0, -p[1] / size]]
        vectors += [np.array([size, *(p[0] * p[1:] / size)]) / mass] if mass else []
        return np.array(vectors) * self._EUCLID, [key, index]

    def value(self, value):
        name, args = head(value), value.args if isinstance(value, Expr) else ()
        if "PolarizationVector" in name:
            return self._polarisation(*args[1:])
        if name == "FermionChain":
            first, last = self._spinor(args[0].args[0], barred=True), self._spinor(args[-1].args[0], barred=False)
            return self._chain([first, *map(self.value, args[1:-1]), last])
        if name == "PropagatorDenominator":
            p = self._momentum(args[0])
            return np.array(1 / (c.dot(p, p) - number(args[1], self._values) ** 2)), []
        matrix = ["row", "column"]
        rules = {
            "Plus": lambda: self.sum(list(map(self.value, args))),
            "Times": lambda: self._product(list(map(self.value, args))),
            "NonCommutative": lambda: self._chain(list(map(self.value, args))),
            "FermionSign": lambda: self.value(args[0]),
            "MetricTensor": lambda: (np.eye(4), list(args)),
            "FourVector": lambda: (self._momentum(args[0]) * self._EUCLID, [args[1]]),
            "DiracMatrix": lambda: (c.GAMMA * self._EUCLID[:, None, None], [args[0], *matrix]),
            "DiracSlash": lambda: (c.slash(self._momentum(args[0])), matrix),
            "ChiralityProjector": lambda: (c.projector(args[0]), matrix),
        }
        return rules[name]() if name in rules else (np.array(number(value, self._values)), [])
