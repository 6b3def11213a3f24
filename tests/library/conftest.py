import importlib
import sys
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest
from ufoamp.analysis import MatrixElement
from ufoamp.ufo_model import load

from frcore import Report, Session

CONFORMANCE = Path(__file__).parents[3] / "shared" / "conformance"


@pytest.fixture
def ufocheck(monkeypatch):
    """The conformance suite's reader of UFO models, which shares no code with frcore."""
    if not CONFORMANCE.is_dir():
        pytest.skip("needs ../shared/conformance")
    monkeypatch.syspath_prepend(CONFORMANCE)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    compare, reader, scalars = (importlib.import_module(f"ufocheck.{n}") for n in ("compare", "reader", "scalars"))
    return SimpleNamespace(
        compare=compare.compare, amplitudes=compare.amplitudes, read_model=reader.read_model, Scalars=scalars.Scalars
    )


@pytest.fixture(scope="session")
def bundled(tmp_path_factory):
    """A bundled model in one gauge, without a warning: its `model`, and the folder `ufo`."""

    @cache
    def export(name, gauge):
        session = Session(Report(strict=True))
        session.load(name)
        session.run(f"FeynmanGauge = {gauge == 'feynman'}")
        folder = tmp_path_factory.mktemp(name + gauge)
        session.export("madgraph", f"L{name}", folder)
        return SimpleNamespace(model=session.model, ufo=folder)

    return export


@pytest.fixture(scope="session")
def squared(bundled):
    """|M|² of a 2 → 2 process of PDG codes, summed over spins and colours, from ufoamp and with no widths."""

    @cache
    def read(name, gauge):
        return load(str(bundled(name, gauge).ufo))

    def evaluate(name, gauge, process, energy, *, longitudinal=False, cosine=0.3, **values):
        model = bundled(name, gauge).model.with_values(values)
        element = MatrixElement(
            read(name, gauge),
            (process[:2], process[2:]),
            couplings={entry.name: 0.0 for entry in model.WidthList} | values,
            gauge=gauge,
            massless_light_quarks=False,
        )
        masses = {p.pdg: model.values[p.mass] for p in model.particles}
        a, b, c, d = (masses[abs(code)] for code in process)
        momenta = [*back_to_back(energy, a, b, 1.0), *back_to_back(energy, c, d, cosine)]
        polarisations = dict.fromkeys(range(4), "L") if longitudinal else None
        return element.m2(np.array(momenta), pol=polarisations, average_initial=False)

    return evaluate


def back_to_back(energy, first, second, cosine):
    share = (energy**2 + first**2 - second**2) / (2 * energy)
    p = np.sqrt(share**2 - first**2) * np.array([np.sqrt(1 - cosine**2), 0, cosine])
    return [share, *p], [energy - share, *-p]
