"""Coefficients, indices, terms, canonical form, and Dirac and colour algebra. Knows no files."""
