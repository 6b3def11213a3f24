"""Coupling vector times kinematic vector is the core's vertex, whatever the order of the legs."""

from itertools import permutations

import numpy as np
import pytest

from frcore import FrcoreError

from .contraction import core_totals, lorentz_sum, random_vector
from .exports import ZOO, case_vertices, cases_of, differences, export, files_of, generic_point, needs_cases, slow
from .model_files import ModelFiles, Symbol

QUICK_CASES = ["sm-13-oldstyle", "dmsimp-t-f3c-ur", "neutrino-dipole-qed"]
ALL_CASES = cases_of("sm", "bsm", "eft", "susy")


@pytest.mark.parametrize("flavor_expand", [False, True])
@pytest.mark.parametrize("coupling_rename", [False, True])
def test_standard_model(sm, tmp_path, flavor_expand, coupling_rename):
    exported = sm.feynman_rules("LSM", flavor_expand=flavor_expand)
    expanded = sm.feynman_rules("LSM", flavor_expand=True)
    assert not differences(generic_point(sm.model), exported, expanded, tmp_path, coupling_rename=coupling_rename)


@pytest.mark.parametrize("lagrangian", ZOO)
def test_each_kind_of_term(zoo, tmp_path, lagrangian):
    by_class, expanded = (zoo.feynman_rules(lagrangian, flavor_expand=expand) for expand in (False, True))
    assert not differences(zoo.model, by_class, expanded, tmp_path / "classes")
    assert by_class == expanded or not differences(zoo.model, expanded, expanded, tmp_path / "members")


def test_two_fermions_with_dirac_indices(zoo, tmp_path):
    vertices = zoo.feynman_rules("LMajorana + LDualDipole + LSelectron")
    assert not differences(zoo.model, vertices, vertices, tmp_path, dirac_indices=True)
    assert "NonCommutative[" not in files_of(tmp_path)[0].read_text()


@pytest.mark.parametrize("lagrangian", ["LDipole + LEpsilonCurrent + LAxion + LGraviton", "LTensorContact + LFermi"])
def test_kinematic_vectors_close_under_every_permutation_of_like_legs(zoo, tmp_path, lagrangian):
    export(zoo.model, zoo.feynman_rules(lagrangian), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    for spins, (_, _, elements) in files.generic.items():
        for order in permutations(range(len(spins))):
            if "".join(spins[k] for k in order) == spins:
                assert sorted(place for _, place in files.lookup(spins, order)) == list(range(len(elements)))


def test_a_wrong_flipping_rule_would_show(zoo, tmp_path):
    vertices = zoo.feynman_rules("LEpsilonCurrent + LChromo + LMajorana + LDualDipole")
    export(zoo.model, vertices, tmp_path)
    generic = files_of(tmp_path)[0]
    generic.write_text(generic.read_text().replace("Reverse[{li1}]", "{li1}"))
    assert ModelFiles(*files_of(tmp_path)).totals(zoo.model).differences(core_totals(zoo.model, vertices))


def test_spin_two_propagator_projects_on_five_states(zoo, tmp_path):
    export(zoo.model, zoo.feynman_rules("LGraviton"), tmp_path)
    files = ModelFiles(*files_of(tmp_path))
    numerator = files.ev.run(
        "First[Cases[M$GenericPropagators, (AnalyticalPropagator[Internal][_ _T] == x_) :> x/I]]"
        " /. {_PropagatorDenominator -> 1, _Mass -> 4}"
    )
    p, a, b = np.array([5, 1, 2, 2]), random_vector("a", 0), random_vector("b", 0)

    def value(*vectors):
        names = map(Symbol, ("mom", "li1", "lj1", "li2", "lj2"))
        return files.lorentz(numerator, dict(zip(names, (p, *vectors), strict=True)), ())

    assert sum(sign * value(e[0], e[1], e[0], e[1]) for sign, e in lorentz_sum((0, 1))) == pytest.approx(5)
    assert sum(sign * value(e[0], e[0], a, b) for sign, e in lorentz_sum((0,))) == pytest.approx(0)
    assert value(p, a, b, a) == pytest.approx(0)


def test_lorentz_gen_cannot_hold_a_dipole(zoo, tmp_path):
    with pytest.raises(FrcoreError, match=r"Lorentz\.gen lacks the Lorentz structures of the vertices n n A"):
        export(zoo.model, zoo.feynman_rules("LDipole + LSelectron"), tmp_path / "out", generic_file=False)
    assert not (tmp_path / "out").exists()


def test_members_and_whole_classes_do_not_mix(zoo, tmp_path):
    vertices = zoo.feynman_rules("LMajorana") + zoo.feynman_rules("LDipole", flavor_expand=True)
    with pytest.raises(FrcoreError, match="the class n as a leg, and others single members"):
        export(zoo.model, vertices, tmp_path)


@needs_cases
@pytest.mark.parametrize(
    "case", [case if case in QUICK_CASES else pytest.param(case, marks=slow) for case in ALL_CASES]
)
def test_real_model(case, tmp_path):
    model, by_class = case_vertices(case, by_class=True)
    assert not differences(model, by_class, case_vertices(case, by_class=False)[1], tmp_path)
