"""Generated models whose size is one number. Each is a script that exports itself."""

from __future__ import annotations

_EXPORT = 'WriteUFO[L, Output -> "UFO", AddDecays -> False];'


def flavours(count: int) -> str:
    """Quarks of `count` flavours, with a Yukawa matrix, a mixing matrix in a charged current, and a contact term."""
    return f"""
IndexRange[Index[Flavour]] = Range[{count}];
IndexRange[Index[Colour]] = Range[3];
IndexRange[Index[Gluon]] = Range[8];
M$GaugeGroups = {{SU3C == {{Abelian -> False, GaugeBoson -> G, CouplingConstant -> gs, StructureConstant -> f,
  Representations -> {{T, Colour}}}}}};
matrix = {{Indices -> {{Index[Flavour], Index[Flavour]}}, ParameterType -> External, InteractionOrder -> {{NP, 1}}}};
M$Parameters = {{gs == {{InteractionOrder -> {{QCD, 1}}}}, cq == {{InteractionOrder -> {{NP, 2}}}},
  y == matrix, mix == matrix}};
quarks = {{SelfConjugate -> False, Indices -> {{Index[Flavour], Index[Colour]}}, FlavorIndex -> Flavour}};
M$ClassesDescription = {{
  V[1] == {{ClassName -> G, SelfConjugate -> True, Indices -> {{Index[Gluon]}}, Mass -> 0, Width -> 0}},
  V[2] == {{ClassName -> W, SelfConjugate -> False}}, S[1] == {{ClassName -> H, SelfConjugate -> True}},
  F[1] == Append[quarks, ClassName -> uq], F[2] == Append[quarks, ClassName -> dq]}};
LoadModel[];
half = W[mu] uqbar.Ga[mu].ProjM.mix.dq + H dqbar.ProjP.y.dq;
L = -1/4 FS[G, mu, nu, a]^2 + I uqbar.Ga[mu].DC[uq, mu] + I dqbar.Ga[mu].DC[dq, mu] + half + HC[half] +
  cq uqbar.Ga[mu].uq dqbar.Ga[mu].dq;
{_EXPORT}
"""


def operators(count: int) -> str:
    """The Standard Model and `count` singlets, each with four operators of its own."""
    return f"""
Get[library <> "SM.fr"];
singlets = Table[Symbol["phi" <> ToString[k]], {{k, {count}}}];
wilson[k_, n_] := Symbol["c" <> ToString[n] <> "x" <> ToString[k]];
M$ClassesDescription = Join[M$ClassesDescription,
  Table[S[100 + k] == {{ClassName -> singlets[[k]], SelfConjugate -> True}}, {{k, {count}}}]];
M$Parameters = Join[M$Parameters,
  Flatten[Table[wilson[k, n] == {{InteractionOrder -> {{NP, 1}}}}, {{k, {count}}}, {{n, 4}}]]];
LoadModel[];
L = LSM + Sum[singlets[[k]] (wilson[k, 1] FS[Wi, mu, nu, a]^2 + wilson[k, 2] FS[G, mu, nu, a]^2 +
  wilson[k, 3] DC[Phibar[i], mu] DC[Phi[i], mu] + I wilson[k, 4] QLbar.Ga[mu].DC[QL, mu]), {{k, {count}}}];
{_EXPORT}
"""


def legs(count: int) -> str:
    """Vertices with `count` legs: identical vectors, and identical scalars with derivatives on them or on vectors."""
    return f"""
M$Parameters = {{g == {{InteractionOrder -> {{NP, 1}}}}}};
M$ClassesDescription = {{V[1] == {{ClassName -> A, SelfConjugate -> True}},
  S[1] == {{ClassName -> phi, SelfConjugate -> True}}}};
LoadModel[];
L = g Product[Module[{{mu}}, A[mu] A[mu]], {{{count // 2}}}] + g phi^{count - 2} FS[A, mu, nu]^2 +
  g phi^{count - 2} del[phi, mu]^2;
{_EXPORT}
"""


def bundled(name: str, lagrangian: str) -> str:
    return f'LoadModel["{name}"];\nL = {lagrangian};\n{_EXPORT}'
