"""QCD written wholly in Python, and exported to MadGraph."""

from frcore import Session
from frcore.modelling import DC, FS, Ga, I, Mass, ModelSpec, Width, indices, partial, pi, sqrt, symbols

qcd = ModelSpec("QCD")

Colour = qcd.index("Colour", 3, style="i")
Gluon = qcd.index("Gluon", 8, style="a")
Flavor = qcd.index("Flavor", 6, style="f")

aS = qcd.external("aS", 0.118, block="SMINPUTS", code=3, orders={"QCD": 2}, tex=r"\alpha_s")
gs = qcd.internal("gs", sqrt(4 * pi * aS), parameter_name="G", orders={"QCD": 1}, tex="g_s")

f, T, MQ = symbols("f T MQ")
q = qcd.fermion(
    "q",
    self_conjugate=False,
    indices=[Flavor, Colour],
    flavor_index=Flavor,
    members=["d", "u", "s", "c", "b", "t"],
    pdg=[1, 2, 3, 4, 5, 6],
    mass=[0, 0, 0, Mass("MC", 1.25), Mass("MB", 4.5), Mass("MT", 174)],
    class_mass=MQ,
    width=[0, 0, 0, 0, 0, Width("WT", 1.6)],
    propagator_arrow="Forward",
)
G = qcd.vector("G", self_conjugate=True, indices=[Gluon], pdg=21, particle_name="g", propagator_type="Curly")
ghG = qcd.ghost("ghG", indices=[Gluon], ghost_of=G, quantum_numbers={"GhostNumber": 1}, propagator_arrow="Forward")

qcd.gauge_group("SU3C", boson=G, coupling=gs, structure_constant=f, representations=[(T, Colour)])

mu, nu, a, s, n, i = indices("mu nu a s n i")
L = (
    -(FS(G, mu, nu, a) ** 2) / 4
    + I * q.bar * Ga[mu] * DC(q, mu)
    - MQ[n] * q.bar[s, n, i] * q[s, n, i]
    - ghG.bar[a] * partial(DC(ghG[a], mu), mu)
)

if __name__ == "__main__":
    session = Session()
    session.load(qcd)
    for vertex in session.feynman_rules(L):
        print(vertex)
    session.export("madgraph", L, "QCD_UFO")
