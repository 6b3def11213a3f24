import pytest

from frcore import FrcoreError


@pytest.mark.parametrize(
    ("before", "leg", "after"),
    [
        ("Z[al] del[H, al] G0", 2, "-del[Z[al] G0, al] H"),
        ("del[H, al] ebar.Ga[al].ProjM.mu", 3, "-H del[ebar.Ga[al].ProjM.mu, al]"),
        ("del[del[H, al], al] GP GPbar", 1, "H del[del[GP GPbar, al], al]"),
        ("del[H, al] A[nu] Dual[FS][Z, al, nu]", 3, "-H del[A[nu], al] Dual[FS][Z, al, nu]"),
    ],
)
def test_replacing_a_momentum_is_integration_by_parts(sm, before, leg, after):
    [vertex] = sm.feynman_rules(before, flavor_expand=True)
    assert (sm.momentum_replace(vertex, leg),) == sm.feynman_rules(after, flavor_expand=True)
    # The factor makes the script read the vertex back from its expression.
    changed = f"{{#[[1]], -#[[2]]}} & @ First[FeynmanRules[{before}, FlavorExpand -> True]]"
    assert (
        sm.run(f"MergeVertices[{{MomentumReplace[{changed}, {leg}]}}, FeynmanRules[{after}, FlavorExpand -> True]]")
        == "{}"
    )


def test_the_shortest_form_is_kept(sm):
    vertices = sm.feynman_rules("Z[al] del[H G0, al] + del[H^2 A[al], al]")
    assert sm.apply_momentum_conservation(vertices) == sm.feynman_rules("-del[Z[al], al] H G0")
    gluons = sm.feynman_rules("LGauge", contains=["G"])
    assert sm.apply_momentum_conservation(gluons) == gluons


def test_a_leg_that_does_not_exist(sm):
    with pytest.raises(FrcoreError, match="no leg 4"):
        sm.momentum_replace(sm.feynman_rules("H^3")[0], 4)
    with pytest.raises(FrcoreError, match="from 1 to 3"):
        sm.run("MomentumReplace[First[FeynmanRules[H^3]], 0]")
