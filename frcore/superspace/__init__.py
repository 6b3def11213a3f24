"""N = 1 superspace on the terms of `algebra`: superfields, their components, auxiliary fields. Knows no files."""
