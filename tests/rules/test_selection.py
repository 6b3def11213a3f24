import pytest

from frcore import FrcoreError

L = "H^3 + H^4 + H^2 Z[mu] Z[mu] + H lbar.l + H^2 ebar.e + H FS[A, mu, nu] FS[A, mu, nu]"
CASES = [
    ({"max_particles": 3}, "MaxParticles -> 3", {"H H H", "lbar l H", "A A H"}),
    ({"min_particles": 4}, "MinParticles -> 4", {"H H H H", "Z Z H H", "lbar l H H"}),
    ({"contains": ["H", "H", "H"]}, "Contains -> {H, H, H}", {"H H H", "H H H H"}),
    ({"contains": ["Z"]}, "Contains -> Z", {"Z Z H H"}),
    ({"free": ["l", "Z", "A"]}, "Free -> {l, Z, A}", {"H H H", "H H H H"}),
    ({"select_particles": [["H", "l", "lbar"]]}, "SelectParticles -> {{H, l, lbar}}", {"lbar l H"}),
    ({"select_particles": ["A", "H", "A"]}, "SelectParticles -> {A, H, A}", {"A A H"}),
]


def legs(vertices):
    return {" ".join(leg.symbol for leg in vertex.legs) for vertex in vertices}


@pytest.mark.parametrize(("options", "text", "expected"), CASES)
def test_selection_by_legs(sm, options, text, expected):
    assert legs(sm.feynman_rules(L, **options)) == expected
    assert legs(sm.select_vertices(sm.feynman_rules(L), **options)) == expected
    direct = sm.run(f"FeynmanRules[{L}, {text}]")
    assert sm.run(f"Length[{direct}]") == str(len(expected))
    assert sm.run(f"SelectVertices[FeynmanRules[{L}], {text}]") == direct


def test_selection_by_dimension(sm):
    assert legs(sm.feynman_rules(L, min_canonical_dimension=5)) == {"lbar l H H", "A A H"}
    assert legs(sm.feynman_rules(L, max_canonical_dimension=3)) == {"H H H"}


def test_members_are_selected_after_flavour_expansion(sm):
    assert legs(sm.feynman_rules("H lbar.l", flavor_expand=True, free=["e", "mu"])) == {"tabar ta H"}


def test_slips_are_refused(sm):
    with pytest.raises(FrcoreError, match="Did you mean ebar"):
        sm.feynman_rules(L, contains=["ebr"])
    with pytest.raises(TypeError, match="Did you mean max_particles"):
        sm.feynman_rules(L, max_particle=3)
    with pytest.raises(TypeError, match="max_canonical_dimension"):
        sm.select_vertices((), max_canonical_dimension=4)


def test_merging_adds_up_and_cancels(sm):
    first, second = sm.feynman_rules("H^3 + H^4"), sm.feynman_rules("2 H^3 - H^4")
    assert sm.merge_vertices(first, second) == sm.feynman_rules("3 H^3")


def test_sectors_add_up_to_the_whole(sm):
    box = sm.toolbox
    kinetic, mass, quadratic = (part("LHiggs") for part in (box.kinetic_terms, box.mass_terms, box.quadratic_terms))
    assert "del[" in kinetic
    assert "del[" not in mass
    assert sm.feynman_rules(f"{kinetic} + {mass} - ({quadratic})", min_particles=1) == ()
    assert sm.feynman_rules(f"LHiggs - ({quadratic}) - ({box.interaction_terms('LHiggs')})", min_particles=2) == ()


def test_field_content_of_one_member(sm):
    part = sm.toolbox.select_field_content("LFermions", [["ebar", "e", "A"]])
    assert legs(sm.feynman_rules(part, flavor_expand=True)) == {"ebar e A"}
