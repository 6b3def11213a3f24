"""Models, Lagrangians and vertices in LaTeX: as a document, and for Jupyter."""
