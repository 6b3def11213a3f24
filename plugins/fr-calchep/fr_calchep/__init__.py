"""Models for CalcHEP, CompHEP and micrOMEGAs. frcore finds the hooks in `fr_calchep.plugin`."""
