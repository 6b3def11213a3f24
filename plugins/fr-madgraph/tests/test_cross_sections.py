"""ufoamp, an independent reader, gives the cross-sections on which Sherpa and CalcHEP agree."""

from pathlib import Path

import numpy as np
import pytest
from ufoamp.analysis import MatrixElement

from frcore import Registry

INPUTS = {"aEWM1": 132.507, "Gf": 1.16639e-5, "MZ": 91.188, "WZ": 2.441404, "WW": 2.0476}
PICOBARN = 0.3893793721e9


@pytest.mark.parametrize(("products", "mass", "expected"), [("mu- mu+", "MMU", 2.8443), ("w- w+", "MW", 19.447)])
def test_electron_positron_annihilation_at_200_gev(standard_model, tmp_path: Path, products, mass, expected) -> None:
    model, vertices = standard_model
    model = model.with_values(INPUTS)
    Registry().export("madgraph", model, vertices, tmp_path)
    element = MatrixElement(str(tmp_path), f"e- e+ > {products}")
    k, p = (np.sqrt(100**2 - model.values[name] ** 2) for name in ("Me", mass))
    integral = 0.0
    for c, weight in zip(*np.polynomial.legendre.leggauss(32), strict=True):
        x, z = p * np.sqrt(1 - c**2), p * c
        integral += weight * element.m2(np.array([[100, 0, 0, k], [100, 0, 0, -k], [100, x, 0, z], [100, -x, 0, -z]]))
    assert PICOBARN * integral * p / (32 * np.pi * 200**2 * k) == pytest.approx(expected, rel=5e-5)
