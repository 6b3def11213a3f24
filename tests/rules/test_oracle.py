"""Random terms against a brute-force evaluation. Set FRCORE_ORACLE_EXAMPLES for a longer run."""

import os

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, note, settings
from hypothesis import strategies as st

from .oracle.fields import CLASSES, Wave, brute_force, contents
from .oracle.lagrangians import random_lagrangian
from .oracle.sessions import extended
from .oracle.vertices import vertex_value

EXAMPLES = int(os.environ.get("FRCORE_ORACLE_EXAMPLES", "40"))


def for_random_terms(test):
    options = {"derandomize": True, "deadline": None, "database": None, "phases": [Phase.generate]}
    return settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck), **options)(
        given(random=st.randoms(use_true_random=True))(test)
    )


@pytest.fixture(scope="module")
def session():
    return extended()


def key(leg):
    """The class, whether it is the antiparticle, and the number of the member if the class has several."""
    members = leg.particle_class.members
    member = members.index(leg.particle) + 1 if leg.particle and len(members) > 1 else 0
    return leg.particle_class.name, leg.anti, member


def conjugate_of(terms, waves):
    """The parts of the vertex of L†. Conjugation reverses the order of the anticommuting waves."""
    return [-np.conj(part) for part in brute_force(terms, [wave.conjugate for wave in reversed(waves)])]


def compare(session, vertices, terms, random, *, members, expected=brute_force):
    """Check some of the vertices, and that none is missing among some of those that the terms may give."""
    generator = np.random.default_rng(random.getrandbits(32))
    by_legs = {tuple(sorted(map(key, vertex.legs))): vertex for vertex in vertices}
    assert len(by_legs) == len(vertices)
    possible = [
        tuple(
            sorted(
                (
                    name,
                    anti != (expected is conjugate_of and not CLASSES[name].real),
                    random.randint(1, 3) if members and "Gen" in CLASSES[name].kinds else 0,
                )
                for name, anti in content
            )
        )
        for content in contents(terms)
    ]
    for legs in [legs for found in (list(by_legs), possible) for legs in random.sample(found, min(3, len(found)))]:
        vertex = by_legs.get(legs)
        waves = [Wave.random(generator, *leg) for leg in (map(key, vertex.legs) if vertex else legs)]
        parts = expected(terms, waves)
        value = vertex_value(vertex, waves, session.model) if vertex else 0
        assert abs(value - sum(parts)) <= 1e-9 * (1 + sum(map(abs, parts))), (legs, value, sum(parts))


def rules(session, text, members):
    note(text)
    return session.feynman_rules(text, flavor_expand=members, conserved_quantum_numbers=False)


@pytest.mark.parametrize("members", [False, True])
@for_random_terms
def test_vertices_are_the_sum_over_all_assignments_of_legs(session, members, random):
    text, terms = random_lagrangian(random)
    compare(session, rules(session, text, members), terms, random, members=members)


@pytest.mark.parametrize(
    "rewriting",
    [
        "ExpandIndices[{}, FlavorExpand -> False]",
        "ExpandIndices[{}, FlavorExpand -> Gen]",
        "OptimizeIndex[{}]",
        "HC[HC[{}]]",
    ],
)
@for_random_terms
def test_rewriting_a_lagrangian_keeps_its_vertices(session, rewriting, random):
    text, terms = random_lagrangian(random)
    compare(session, rules(session, rewriting.format(text), True), terms, random, members=True)


@pytest.mark.parametrize("conjugation", ["HC[{}]", "HC[ExpandIndices[{}, FlavorExpand -> False]]"])
@for_random_terms
def test_hc_gives_the_conjugate_vertices(session, conjugation, random):
    text, terms = random_lagrangian(random)
    vertices = rules(session, conjugation.format(text), False)
    compare(session, vertices, terms, random, members=False, expected=conjugate_of)


@for_random_terms
def test_a_reordered_vertex_is_the_same_rule(session, random):
    text, terms = random_lagrangian(random)
    vertices = []
    for vertex in rules(session, text, False):
        places = range(1, len(vertex.legs) + 1)
        vertices.append(vertex.reordered(random.sample(places, len(places)), rows=random.sample(places, 2)))
    compare(session, vertices, terms, random, members=False)
