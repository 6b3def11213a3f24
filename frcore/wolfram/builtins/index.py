"""Which module implements which names. A test keeps this in step with the modules."""

MODULES = {
    "assignment": "AddTo AppendTo AssociateTo Clear ClearAll Decrement DivideBy Increment PreDecrement PreIncrement "
    "PrependTo Remove Set SetDelayed SubtractFrom TagSet TagSetDelayed TagUnset TimesBy Unset UpSet "
    "UpSetDelayed ValueQ",
    "associations": "Association AssociationMap AssociationThread Counts GroupBy KeyDrop KeyExistsQ KeySort KeyTake "
    "KeyValueMap Keys Lookup Merge Values",
    "bridge": "Cancel Eigenvalues Factor Together",
    "calculus": "D Derivative",
    "complexes": "Abs Arg Conjugate Im Re ReIm Sign",
    "control": "And Block CompoundExpression Evaluate Function If Module Or Return Switch Which With",
    "elementary": "ArcCos ArcCosh ArcCot ArcCoth ArcCsc ArcSec ArcSin ArcSinh ArcTan ArcTanh Chop Cos Cosh Cot Coth "
    "Csc Csch Log Log10 Log2 N Sec Sech Sin Sinh Tan Tanh",
    "functional": "Append Apply Flatten Identity Join Map MapAll MapApply MapIndexed MapThread ParallelEvaluate "
    "ParallelMap Parallelize Prepend Scan Select Thread Through Total",
    "integers": "Binomial Ceiling Clip Divisible Divisors FactorInteger Factorial Factorial2 Floor FractionalPart "
    "FromDigits GCD Gamma HeavisideTheta IntegerDigits IntegerPart LCM Max Min MinMax Mod Piecewise "
    "PrimeQ Quotient Rationalize Round UnitStep",
    "linear": "CharacteristicPolynomial Det HermitianMatrixQ Inverse LinearSolve MatrixPower MatrixRank Norm "
    "Normalize RotationMatrix RowReduce Solve SymmetricMatrixQ UnitaryMatrixQ",
    "lists": "Accumulate AllTrue AnyTrue Catenate Complement ContainsAll ContainsAny ContainsNone ContainsOnly "
    "DeleteDuplicates DeleteDuplicatesBy Differences DisjointQ Distribute DuplicateFreeQ Gather "
    "GatherBy IntersectingQ Intersection LengthWhile MaximalBy Mean MinimalBy NoneTrue Order OrderedQ "
    "Ordering PadLeft PadRight Partition Permutations Pick Reverse ReverseSort Riffle RotateLeft "
    "RotateRight SelectFirst Sort SortBy Split SplitBy SubsetQ Subsets TakeWhile Tally Tuples Union",
    "logic": "AssociationQ AtomQ Boole BooleanQ Element Equal EvenQ ExactNumberQ Greater GreaterEqual Implies "
    "Inequality InexactNumberQ IntegerQ Less LessEqual ListQ MachineNumberQ MissingQ Nand Negative "
    "NonNegative NonPositive Nor Not NumberQ NumericQ OddQ OptionQ Positive SameQ StringQ TrueQ "
    "Unequal UnsameQ Xor",
    "loops": "Break Continue Do For ParallelDo ParallelProduct ParallelSum ParallelTable Product Range Sum Table While",
    "nesting": "Composition Construct FixedPoint FixedPointList Fold FoldList Nest NestList NestWhile "
    "NestWhileList Operate RightComposition",
    "operations": "Complex Divide Exp Expand Minus Plus Power Rational Sqrt Subtract Times",
    "parts": "Delete Depth Drop Extract First FlattenAt Head Insert Last LeafCount Length Level MapAt Most "
    "Part ReplacePart Rest Take",
    "polynomials": "Coefficient CoefficientList Collect Denominator ExpandAll Exponent Numerator PolynomialQ Variables",
    "properties": "Attributes ClearAttributes DownValues FilterRules OptionValue Options OwnValues Protect "
    "ReleaseHold SetAttributes SetOptions Unique Unprotect UpValues Update",
    "replacement": "Cases Count DeleteCases Dispatch FirstCase FirstPosition FreeQ MatchQ MemberQ Position Replace "
    "ReplaceAll ReplaceList ReplaceRepeated",
    "rewriting": "ComplexExpand ExpToTrig PowerExpand TrigExpand TrigReduce TrigToExp",
    "series": "Normal O Series SeriesCoefficient SeriesData",
    "session": "Abort AbortProtect AbsoluteFileName AbsoluteTiming Assert BeginPackage Catch Check CheckAbort "
    "DateString Directory DirectoryName DirectoryQ Echo Exit ExpandFileName FileBaseName FileExistsQ "
    "FileExtension FileNameJoin FileNameSplit FileNameTake FindFile Get Message Monitor Needs "
    "NotebookDirectory ParentDirectory Print Quiet Quit Reap ResetDirectory SessionTime SetDirectory "
    "Sow Throw TimeConstrained TimeUsed Timing ToFileName",
    "simplification": "Assuming FullSimplify PossibleZeroQ Refine Simplify",
    "strings": "Capitalize Characters DigitQ FromCharacterCode IntegerString LetterQ LowerCaseQ StringContainsQ "
    "StringCount StringDrop StringEndsQ StringFreeQ StringJoin StringLength StringMatchQ StringRepeat "
    "StringReplace StringReverse StringRiffle StringSplit StringStartsQ StringTake StringTrim Symbol "
    "SymbolName ToCharacterCode ToExpression ToLowerCase ToString ToUpperCase UpperCaseQ",
    "tensors": "Array ArrayDepth ArrayFlatten ArrayQ ArrayReshape ConjugateTranspose ConstantArray Cross "
    "Diagonal DiagonalMatrix Dimensions Dot IdentityMatrix Inner KroneckerDelta KroneckerProduct "
    "LeviCivitaTensor MatrixQ Outer ParallelArray PauliMatrix Signature TensorProduct Tr Transpose "
    "UnitVector VectorQ",
}
