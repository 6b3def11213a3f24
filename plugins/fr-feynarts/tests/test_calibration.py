"""The reader of model files gives the core's vertices for files that others wrote, and ours equal those."""

import pytest

from .contraction import Totals, core_totals
from .exports import CASES, FEYNARTS, case_vertices, export, files_of, generic_point, needs_cases, needs_feynarts, slow
from .model_files import ModelFiles, Symbol


def feynrules_totals(case, model, generic=None):
    values = {p.symbol: model.values[p.name] for p in model.parameters.values()} | dict(model.values)
    values |= {"EL": values.get("ee"), "GS": values.get("gs")}
    for name, tensor in model.tensors.items():
        values |= {f"{name}[{','.join(map(str, k))}]": f.evaluate(model.values) for k, f in tensor.components.items()}
    folder = CASES / case / "feynarts"
    # FeynRules writes LeviCivita for its own ε, without the factor that FeynArts defines.
    files = ModelFiles(generic or next(folder.glob("*.gen")), *folder.glob("*.mod"), values=values, levi_civita=-1)
    return files.totals(model, shuffle=False)


@needs_cases
@pytest.mark.parametrize(
    "case",
    [
        "sm-146-feynman",
        "zee-model",
        "dmsimp-t-f3c-ur",
        "neutrino-dipole-qed",
        "alp-yang-unitary",
        pytest.param("mssm-sps1a", marks=slow),
    ],
)
def test_files_from_feynrules(case, tmp_path):
    model, vertices = case_vertices(case, by_class=True)
    theirs = feynrules_totals(case, model)
    assert len(theirs.values) >= len(vertices) > 0  # FeynRules keeps some couplings that vanish
    assert not theirs.differences(core_totals(model, vertices))
    export(model, vertices, tmp_path)
    assert not theirs.differences(ModelFiles(*files_of(tmp_path)).totals(model))


@needs_cases
@needs_feynarts
def test_couplings_for_lorentz_gen_equal_those_from_feynrules(tmp_path):
    generic = FEYNARTS / "Models" / "Lorentz.gen"
    model, vertices = case_vertices("stop-majorana-dm", by_class=True)
    export(model, vertices, tmp_path, generic_file=False)
    ours = ModelFiles(generic, *files_of(tmp_path)[1:]).totals(model)
    assert len(ours.values) == len(vertices)
    assert not ours.differences(feynrules_totals("stop-majorana-dm", model, generic))


@needs_feynarts
def test_standard_model_of_feynarts(sm):
    """SM.mod follows Denner: its photon has the other sign, V[3] and S[3] are negative, and φ+ = -i GP."""
    model = generic_point(sm.model)
    own = dict(model.values)
    values = {name: own[name] for name in ("MW", "MZ", "MH")} | {"EL": own["ee"], "SW": own["sw"], "CW": own["cw"]}
    values |= {f"CKM[{i},{j}]": f.evaluate(own) for (i, j), f in model.tensors["CKM"].components.items()}
    for number, yukawa in ((2, "yl"), (3, "yu"), (4, "yd")):
        for k in (1, 2, 3):
            mass = model.tensors[yukawa].components[k, k].evaluate(own) * own["vev"] / 2**0.5
            values[f"Mass[F[{number},{{{k}}}]]"] = mass
    folder = FEYNARTS / "Models"
    files = ModelFiles(folder / "Lorentz.gen", folder / "SM.mod", values=values, before="$CKM = True; _GaugeXi = 1;")
    # Its ghosts are normalised in another way, and it has no QCD.
    files.couplings = [c for c in files.couplings if not any(field.head is Symbol("U") for _, field in c[0])]
    vertices = [v for v in sm.feynman_rules("LSM") if not any(leg.spin == "U" or leg.colour == 8 for leg in v.legs)]
    classes = {Symbol(c.spin)(c.number): (c, None, c.name in ("W", "GP")) for c in model.PartList}
    theirs, rephased = files.totals(model, classes=classes), Totals()
    phases = {("A", False): -1, ("GP", False): -1j, ("GP", True): 1j}
    for key, value in theirs.values.items():
        for leg in key:
            value *= phases.get(leg, 1)
        rephased.values[key] = value
    assert len(rephased.values) == len(vertices) > 60
    assert not rephased.differences(core_totals(model, vertices))
