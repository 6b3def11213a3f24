"""The Standard Model plus a scalar singlet and a Majorana fermion. singlet_majorana.fr is the same model."""

from frcore import Session
from frcore.modelling import HC, Eps, Ga, I, Mass, ModelSpec, ProjP, Width, indices, partial, symbols

Phi, LL, vev, Generation, LSM = symbols("Phi LL vev Generation LSM")  # from the Standard Model

portal = ModelSpec("Portal", order_hierarchy={"NP": 2})

MX, MN = Mass("MX", 200), Mass("MN", 50)
X = portal.scalar("X", self_conjugate=True, mass=MX, width=Width("WX", 0.1), pdg=9000006)
chi = portal.fermion("chi", self_conjugate=True, mass=MN, pdg=9000007, tex=r"\chi")

NP = {"NP": 1}
lamX = portal.external("lamX", 0.1, block="PORTAL", orders={"QED": 2}, tex=r"\lambda_X")
cS = portal.external("cS", 0.5, block="PORTAL", orders=NP, tex="c_S")
cP = portal.external("cP", 0.2, block="PORTAL", orders=NP, tex="c_P")
yN = portal.external("yN", [1e-6, 2e-6, 3e-6], indices=[Generation], complex=False, block="YN", orders=NP, tex="y_N")
muX2 = portal.internal("muX2", MX**2 - lamX * vev**2 / 2, tex=r"\mu_X^2")

mu, s, r, i, j, f = indices("mu s r i j f")
yukawa = yN[f] * LL.bar[s, i, f] * Eps[i, j] * Phi.bar[j] * ProjP[s, r] * chi[r]
LNP = (
    partial(X, mu) ** 2 / 2
    - (muX2 + lamX * Phi.bar[i] * Phi[i]) * X**2 / 2
    + chi.bar * (I * Ga[mu] * partial(chi, mu) - MN * chi) / 2
    - X * chi.bar * (cS + I * cP * Ga[5]) * chi / 2
    - (yukawa + HC(yukawa))
)

if __name__ == "__main__":
    session = Session()
    session.load("SM", portal)
    vertices = session.feynman_rules(LSM + LNP, conserved_quantum_numbers=["Q"])  # chi breaks lepton number
    session.export("madgraph", vertices, "Portal_UFO")
    session.write_tex_output(session.select_vertices(vertices, contains=["chi"]), "Portal.tex", lagrangians=[LNP])
