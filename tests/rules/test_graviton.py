"""A graviton coupled to the energy-momentum tensor, L = -(κ/2) h^{μν} T_{μν}, with κ = 1.

The rules are those of Han, Lykken and Zhang, hep-ph/9811350, in unitary gauge.
"""

import numpy as np
import pytest
from pytest import approx

from .oracle.fields import g1, th, v
from .oracle.sessions import extended
from .oracle.vertices import Legs, slash

MASS = v
TENSORS = """
scalar = 2 DC[phbar, mu] DC[ph, nu] - ME[mu, nu] (DC[phbar, rho] DC[ph, rho] - v^2 phbar ph);
current[mu_, nu_] := I/2 (psibar.Ga[mu].DC[psi, nu] - DC[psibar, nu].Ga[mu].psi);
fermion = current[mu, nu] - ME[mu, nu] (current[rho, rho] - v psibar.psi);
vector = v^2 Z[mu] Z[nu] - FS[Z, mu, rho] FS[Z, nu, rho] - ME[mu, nu] (v^2/2 Z[rho]^2 - FS[Z, rho, sigma]^2/4);
coupled[tensor_] := -1/2 X[mu, nu] tensor;
"""
SYMBOLS = {"scalar": "ph phbar X", "fermion": "psi psibar X", "vector": "Z Z X"}


@pytest.fixture(scope="module")
def model():
    return extended(TENSORS)


def rule(model, legs, tensor, a, b):
    """The rule for the polarisation (a^μ b^ν + b^μ a^ν)/2, from those for squares."""
    values = []
    for polarisation in (a + b, a - b):
        legs[-1].parts["Lorentz"] = polarisation
        values.append(legs.rule(model, f"coupled[{tensor}]"))
    return (values[0] - values[1]) / 4


def c_tensor(mu, nu, rho, sigma):
    return (mu @ rho) * (nu @ sigma) + (mu @ sigma) * (nu @ rho) - (mu @ nu) * (rho @ sigma)


def d_tensor(mu, nu, rho, sigma, k1, k2):
    def bracket(mu, nu):
        return (
            (mu @ sigma) * (k1 @ nu) * (k2 @ rho)
            + (mu @ rho) * (k1 @ sigma) * (k2 @ nu)
            - (rho @ sigma) * (k1 @ mu) * (k2 @ nu)
        )

    return (mu @ nu) * (k1 @ sigma) * (k2 @ rho) - bracket(mu, nu) - bracket(nu, mu)


MU, NU = Legs("a b").each("Lorentz")


def test_scalar(model):
    legs = Legs("ph phbar X")
    k1, k2 = legs[0].momentum, -legs[1].momentum
    assert rule(model, legs, "scalar", MU, NU) == approx(-0.5j * (MASS**2 * MU @ NU + c_tensor(MU, NU, k1, k2)))


def test_fermion(model):
    legs = Legs("psibar psi X")
    k = legs[1].momentum - legs[0].momentum
    matrix = slash(MU) * (k @ NU) + slash(NU) * (k @ MU) - 2 * (MU @ NU) * (slash(k) - 2 * MASS * np.eye(4))
    assert rule(model, legs, "fermion", MU, NU) == approx(-1j / 8 * legs.line(1, matrix, 2))


def test_vector(model):
    legs = Legs("Z Z X")
    (k1, k2, _), (rho, sigma, _) = legs.each("momentum"), legs.each("Lorentz")
    expected = (MASS**2 + k1 @ k2) * c_tensor(MU, NU, rho, sigma) + d_tensor(MU, NU, rho, sigma, k1, k2)
    assert rule(model, legs, "vector", MU, NU) == approx(-0.5j * expected)


def test_contact_terms_with_a_photon(model):
    e = g1 * np.cos(th)
    legs = Legs("psibar psi A X")
    photon = legs.each("Lorentz")[2]
    matrix = slash(MU) * (NU @ photon) + slash(NU) * (MU @ photon) - 2 * (MU @ NU) * slash(photon)
    assert rule(model, legs, "fermion", MU, NU) == approx(0.25j * e * legs.line(1, matrix, 2))
    legs = Legs("ph phbar A X")
    photon, k = legs.each("Lorentz")[2], legs[0].momentum - legs[1].momentum
    assert rule(model, legs, "scalar", MU, NU) == approx(-1j * e * c_tensor(MU, NU, photon, k))


def on_shell(wave, mass):
    p = wave.momentum = wave.momentum * mass / np.sqrt(wave.momentum @ wave.momentum)
    wave.parts["Lorentz"] = wave.parts["Lorentz"] - p * (p @ wave.parts["Lorentz"]) / mass**2
    wave.parts["Spin"] = (slash(p) + mass * np.eye(4)) @ wave.parts["Spin"]


@pytest.mark.parametrize("tensor", SYMBOLS)
@pytest.mark.parametrize("mass", [MASS, 1.1 * MASS])
def test_the_ward_identity_holds_on_the_mass_shell_only(model, tensor, mass):
    legs = Legs(SYMBOLS[tensor])
    on_shell(legs[0], MASS)
    on_shell(legs[1], mass)
    k = legs[2].momentum = -legs[0].momentum - legs[1].momentum
    assert abs(rule(model, legs, tensor, MU, NU)) > 0.01
    assert (abs(rule(model, legs, tensor, k, NU)) < 1e-10) == (mass == MASS)


def test_a_spin_two_field_is_symmetric(model):
    assert not model.feynman_rules("h X[mu, nu] FS[A, mu, nu]")
    assert not model.feynman_rules("X[mu, nu] (A[mu] Z[nu] - A[nu] Z[mu])")
