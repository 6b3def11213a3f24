"""Which module implements which names. A test keeps this in step with the modules."""

MODULES = {
    "assignment": "AddTo AppendTo AssociateTo Clear ClearAll Decrement DivideBy Increment PreDecrement PreIncrement "
    "PrependTo Remove Set SetDelayed SubtractFrom TagSet TagSetDelayed TagUnset TimesBy Unset UpSet "
    "UpSetDelayed ValueQ",
    "complexes": "Abs Arg Conjugate Im Re ReIm Sign",
    "control": "And Block CompoundExpression Evaluate Function If Module Or Return Switch Which With",
    "elementary": "ArcCos ArcCosh ArcCot ArcCoth ArcCsc ArcSec ArcSin ArcSinh ArcTan ArcTanh Chop Cos Cosh Cot Coth "
    "Csc Csch Log Log10 Log2 N Sec Sech Sin Sinh Tan Tanh",
    "functional": "Append Apply Flatten Identity Join Map MapAll MapApply MapIndexed MapThread ParallelEvaluate "
    "ParallelMap Parallelize Prepend Scan Select Thread Through Total",
    "logic": "AssociationQ AtomQ Boole BooleanQ Element Equal EvenQ ExactNumberQ Greater GreaterEqual Implies "
    "Inequality InexactNumberQ IntegerQ Less LessEqual ListQ MachineNumberQ MissingQ Nand Negative "
    "NonNegative NonPositive Nor Not NumberQ NumericQ OddQ OptionQ Positive SameQ StringQ TrueQ "
    "Unequal UnsameQ Xor",
    "loops": "Break Continue Do For ParallelDo ParallelProduct ParallelSum ParallelTable Product Range Sum Table While",
    "operations": "Complex Divide Exp Expand Minus Plus Power Rational Sqrt Subtract Times",
    "parts": "Delete Depth Drop Extract First FlattenAt Head Insert Last LeafCount Length Level MapAt Most "
    "Part ReplacePart Rest Take",
    "replacement": "Cases Count DeleteCases Dispatch FirstCase FirstPosition FreeQ MatchQ MemberQ Position Replace "
    "ReplaceAll ReplaceList ReplaceRepeated",
    "session": "Abort AbortProtect AbsoluteFileName AbsoluteTiming Assert BeginPackage Catch Check CheckAbort "
    "DateString Directory DirectoryName DirectoryQ Echo Exit ExpandFileName FileBaseName FileExistsQ "
    "FileExtension FileNameJoin FileNameSplit FileNameTake Get Message Monitor Needs "
    "NotebookDirectory ParentDirectory Print Quiet Quit Reap ResetDirectory SessionTime SetDirectory "
    "Sow Throw TimeConstrained TimeUsed Timing ToFileName",
    "simplification": "FullSimplify Refine Simplify",
    "tensors": "Array ArrayDepth ArrayFlatten ArrayQ ArrayReshape ConjugateTranspose ConstantArray Cross "
    "Diagonal DiagonalMatrix Dimensions Dot IdentityMatrix Inner KroneckerDelta KroneckerProduct "
    "LeviCivitaTensor MatrixQ Outer ParallelArray PauliMatrix Signature TensorProduct Tr Transpose "
    "UnitVector VectorQ",
}
