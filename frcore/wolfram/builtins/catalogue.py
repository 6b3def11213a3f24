"""System names that have no implementation: inert, ignored, refused or missing."""

from __future__ import annotations

_INERT = {
    # Programs attach definitions to these, as in Subscript[m, 1] = 5.
    "": "Subscript Superscript Subsuperscript Overscript Underscript OverBar OverTilde OverHat OverDot OverVector "
    "UnderBar SuperStar SuperDagger SuperPlus SuperMinus SubPlus SubMinus SubStar CircleTimes CirclePlus Wedge Star "
    "CenterDot PlusMinus MinusPlus Default",
    "Protected": "List Blank BlankSequence BlankNullSequence Alternatives Optional Except Repeated RepeatedNull "
    "Verbatim PatternSequence Longest Shortest OptionsPattern Slot SlotSequence Span Sequence StringExpression "
    "True False Null None All Automatic Infinity ComplexInfinity Indeterminate Nothing $Failed $Aborted Integer Real "
    "String Reals Integers Complexes Rationals Missing Key UpTo C Style Row Column Grid TableForm MatrixForm Indexed "
    "ProgressIndicator InputForm FullForm OutputForm StandardForm TraditionalForm TeXForm CForm FortranForm "
    "StringForm NumberForm ScientificForm DisplayForm Short Framed Text RGBColor Hyperlink SubscriptBox "
    "SuperscriptBox RowBox",
    "Protected Constant": "Pi E I Degree EulerGamma GoldenRatio Catalan",
    "Protected HoldAll": "Hold HoldForm HoldPattern Condition Defer",
    "Protected HoldAllComplete": "HoldComplete Unevaluated",
    "Protected HoldFirst": "Pattern Dynamic",
    "HoldFirst": "MessageName Format",
    "HoldAllComplete": "MakeBoxes",
    "Protected HoldRest": "PatternTest",
    "Protected SequenceHold": "Rule",
    "Protected SequenceHold HoldRest": "RuleDelayed",
    "Protected Flat OneIdentity": "NonCommutativeMultiply",
}
INERT = {name: attributes for attributes, names in _INERT.items() for name in names.split()}

_IGNORED = """
On Off Begin End EndPackage LaunchKernels CloseKernels DistributeDefinitions SetSharedVariable SetSharedFunction
ClearSystemCache Share Pause PrintTemporary Beep SeedRandom
"""
IGNORED = frozenset(_IGNORED.split())
"""These act on the session or the display, and give Null here."""

_REFUSED = """
Run RunProcess RunThrough StartProcess KillProcess SystemOpen Install Uninstall LinkLaunch LinkOpen LinkConnect
LinkCreate LibraryFunctionLoad LibraryLoad ExternalEvaluate StartExternalSession Import ImportString URLFetch URLRead
URLSave URLDownload URLExecute URLSubmit HTTPRequest SocketConnect SocketOpen SocketListen SendMail CloudGet CloudPut
CloudDeploy CloudEvaluate CloudConnect PacletInstall ResourceFunction DeleteFile DeleteDirectory RenameFile
RenameDirectory CopyFile CopyDirectory CreateFile CreateDirectory CreateArchive ExtractArchive SetFileDate Put
PutAppend Export OpenRead OpenWrite OpenAppend Close Write WriteString WriteLine BinaryWrite BinaryRead BinaryReadList
Read ReadList ReadString ReadLine FilePrint Save DumpSave Encode Splice Environment GetEnvironment SetEnvironment
NotebookOpen NotebookSave NotebookWrite NotebookEvaluate FrontEndExecute InputString Dialog
"""
REFUSED = frozenset(_REFUSED.split())

_UNIMPLEMENTED = """
Integrate NIntegrate DSolve DSolveValue NDSolve NDSolveValue RSolve NSolve NSum NProduct Reduce Resolve Eliminate
SolveAlways FindRoot FindInstance FindMinimum FindMaximum FindFit Fit LinearModelFit NonlinearModelFit Minimize
Maximize NMinimize NMaximize Limit Residue Dt Grad Div Curl Laplacian InverseSeries ComposeSeries InverseFunction
PadeApproximant Asymptotic FourierTransform InverseFourierTransform LaplaceTransform InverseLaplaceTransform Fourier
InverseFourier FourierSeries ZTransform Convolve Interpolation InterpolatingFunction InterpolatingPolynomial
ListInterpolation FunctionInterpolation Root Roots NRoots RootSum RootReduce ToRadicals MinimalPolynomial
GroebnerBasis PolynomialReduce PolynomialGCD PolynomialLCM PolynomialMod PolynomialQuotient PolynomialRemainder
Resultant Discriminant FactorList FactorSquareFree FactorTerms Decompose Apart CoefficientRules CoefficientArrays
MonomialList HornerForm FunctionExpand PiecewiseExpand LogicalExpand BooleanConvert BooleanMinimize TrigFactor
ForAll Exists Interval ConditionalExpression DirectedInfinity Surd
Eigenvectors Eigensystem SingularValueDecomposition SingularValueList QRDecomposition LUDecomposition
CholeskyDecomposition SchurDecomposition JordanDecomposition MatrixExp MatrixLog MatrixFunction PseudoInverse
NullSpace Orthogonalize LeastSquares Minors Permanent SparseArray Band TensorContract TensorTranspose TensorExpand
TensorReduce TensorWedge TensorRank Symmetrize HodgeDual RotationTransform EulerMatrix ListConvolve ListCorrelate
ArrayPad ArrayRules UpperTriangularize LowerTriangularize PositiveDefiniteMatrixQ
PolyLog PolyGamma LogGamma Zeta HurwitzZeta LerchPhi Erf Erfc Erfi InverseErf ExpIntegralE ExpIntegralEi LogIntegral
SinIntegral CosIntegral BesselJ BesselY BesselI BesselK BesselJZero HankelH1 HankelH2 SphericalBesselJ
SphericalBesselY AiryAi AiryBi LegendreP LegendreQ SphericalHarmonicY HermiteH LaguerreL ChebyshevT ChebyshevU
GegenbauerC JacobiP Hypergeometric0F1 Hypergeometric1F1 Hypergeometric2F1 HypergeometricPFQ HypergeometricU MeijerG
AppellF1 EllipticK EllipticE EllipticF EllipticPi EllipticTheta ProductLog Pochhammer HarmonicNumber BernoulliB
EulerE StirlingS1 StirlingS2 Fibonacci LucasL CatalanNumber ClebschGordan ThreeJSymbol SixJSymbol WignerD DiracDelta
Sinc ArcSech ArcCsch FresnelS FresnelC Rescale SquareWave TriangleWave UnitBox
Prime PrimePi NextPrime EulerPhi MoebiusMu PowerMod ExtendedGCD ChineseRemainder ContinuedFraction RealDigits
IntegerPartitions PartitionsP BitAnd BitOr BitXor BitNot BitShiftLeft BitShiftRight MantissaExponent Precision
Accuracy SetPrecision SetAccuracy Random RandomReal RandomInteger RandomComplex RandomChoice RandomSample
RandomVariate Median Variance StandardDeviation Quantile Covariance Correlation PDF CDF NormalDistribution
UniformDistribution BinCounts MovingAverage Nearest Around Quantity UnitConvert QuantityMagnitude ParticleData
Cycles Permute PermutationList PermutationCycles PermutationProduct InversePermutation FindPermutation
SymmetricGroup PermutationGroup GroupElements Graph AdjacencyMatrix ConnectedComponents
Plot Plot3D LogPlot LogLogPlot LogLinearPlot ListPlot ListLinePlot ListLogPlot ListLogLogPlot ListPlot3D ContourPlot
ListContourPlot DensityPlot ListDensityPlot RegionPlot ParametricPlot ParametricPlot3D PolarPlot VectorPlot
StreamPlot MatrixPlot ArrayPlot Histogram BarChart PieChart Show Graphics Graphics3D GraphicsGrid GraphicsRow
Manipulate Animate DynamicModule Button TreeForm ToBoxes MakeExpression CreateDocument
Compile CompiledFunction FunctionCompile Trace TracePrint Stack Goto Label Information Definition FullDefinition
Names Context Contexts MemoryInUse MaxMemoryUsed ByteCount Hash Compress Uncompress MemoryConstrained
ParallelSubmit WaitAll WaitNext ParallelCombine AbsoluteTime DateList DateObject DateDifference
RegularExpression StringCases StringPosition StringInsert StringDelete StringReplacePart StringPartition
StringTemplate TemplateApply TextString CharacterRange FileNames FileByteCount FileDate FileType FileHash
SequenceCases SequencePosition SequenceCount SequenceReplace LongestCommonSubsequence Groupings BlockMap
FoldPair FoldWhile Curry OperatorApplied KeyValuePattern OrderlessPatternSequence Dataset Query JoinAcross
KeySelect KeyMap KeySortBy PositionIndex CountsBy TakeLargest TakeSmallest TakeList Subdivide SubValues NValues
SquareMatrixQ DiagonalMatrixQ AntisymmetricMatrixQ OrthogonalMatrixQ TensorDimensions KeyDropFrom DeleteMissing
CubeRoot RealAbs RealSign Multinomial Beta DiscreteDelta ExpandNumerator ExpandDenominator Ratios Date
StringPadLeft StringPadRight NumeratorDenominator Projection VectorAngle AbsArg Ramp ComposeList SubsetMap
"""
UNIMPLEMENTED = frozenset(_UNIMPLEMENTED.split())
"""Well-known functions of Mathematica. Calling one is an error, unless the program defines it."""
