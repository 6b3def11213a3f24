"""Normal forms of Dirac chains and colour networks keep their values."""

from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from frcore import Chain, Index, LorentzProduct, LorentzStructure, Tensor, Vector, flip_chain
from frcore.algebra.lorentz import normal_product, order_gammas
from frcore.algebra.networks import COLOUR_SYMMETRIES, normal_network

from ..rules.oracle.tensors import COLOUR, contract
from ..rules.oracle.vertices import Legs, lorentz_value

LEGS = Legs("a b c d e f")
VECTORS = [Vector(kind, leg) for kind in ("index", "momentum") for leg in (4, 5, 6)]
seeded = settings(max_examples=100, derandomize=True, deadline=None, database=None)
randoms = st.randoms(use_true_random=True)


def value(*terms):
    return lorentz_value(LorentzStructure(terms), LEGS)


@seeded
@given(randoms)
def test_gamma_matrices_anticommute_into_order(random):
    dummies = [Vector("dummy", k) for k in range(1, random.randint(1, 4))]
    epsilon = random.sample(dummies + VECTORS[:4], 4) if random.random() < 0.4 else []
    gammas = random.choices(VECTORS, k=random.randint(0, 3)) + dummies + [d for d in dummies if d not in epsilon]
    random.shuffle(gammas)
    cut = random.randint(0, len(gammas))
    chains = [Chain(1, 2, tuple(gammas[:cut]), random.choice("LR")), Chain(3, 4, tuple(gammas[cut:]), "L")]
    written = LorentzProduct((), (tuple(epsilon),) if epsilon else (), tuple(chains))
    sign, product = normal_product(*written)
    assert sign * value(*order_gammas(product)) == approx(value((1, written)), abs=1e-9)


@seeded
@given(st.lists(st.sampled_from(VECTORS), max_size=4), st.sampled_from(["", "L", "R"]))
def test_a_reversed_chain_is_the_same_bilinear(gammas, projector):
    chain = Chain(1, 2, tuple(gammas), projector)
    sign, flipped = flip_chain(chain)
    # The numbers commute, and the fields do not.
    assert value((-sign, LorentzProduct(chains=(flipped,)))) == approx(value((1, LorentzProduct(chains=(chain,)))))


def colour_value(network):
    ends = {i for t in network for i in t.indices if i.leg > 0}
    return contract(
        [(COLOUR[t.name], t.indices) for t in network] + [(LEGS[i.leg - 1].parts[i.kind], [i]) for i in sorted(ends)]
    )


@seeded
@given(randoms)
def test_equal_colour_networks_have_one_normal_form(random):
    count = random.randint(1, 4)
    legs = random.choice([n for n in range(7) if n <= 3 * count and (3 * count - n) % 2 == 0])
    dummies = [-k for k in range(1, (3 * count - legs) // 2 + 1)]
    slots = random.sample([*range(1, legs + 1), *dummies, *dummies], 3 * count)
    network = [Tensor(random.choice("fd"), tuple(Index("Gluon", n) for n in slots[k::count])) for k in range(count)]
    sign, normal = normal_network(tuple(network), COLOUR_SYMMETRIES)
    assert sign * colour_value(normal) == approx(colour_value(network), abs=1e-9)

    names = dict(zip(dummies, random.sample(dummies, len(dummies)), strict=True))
    disguised = [
        Tensor(t.name, tuple(Index(i.kind, names.get(i.leg, i.leg)) for i in (*t.indices[1:], t.indices[0])))
        for t in random.sample(network, count)
    ]
    assert normal_network(tuple(disguised), COLOUR_SYMMETRIES) == (sign, normal)
