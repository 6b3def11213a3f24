"""From a Lagrangian to its vertices; their selection, merging and momentum conservation."""
