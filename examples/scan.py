"""Scan the Higgs mass: export the model once, then write only a card for each point."""

from frcore import Session

session = Session()
model = session.load("SM")
session.export("madgraph", "LSM", "SM_UFO")
(vertex,) = session.feynman_rules("LSM", select_particles=[("H", "H", "H")])

for mass in (120, 125, 130):
    point = model.with_values({"MH": mass})
    session.registry.write_ext_params("madgraph", point, f"scan/MH{mass}")
    print(f"MH = {mass}: the HHH vertex is {vertex.terms[0].coupling.formula.evaluate(point.values).imag:.2f} i GeV")
