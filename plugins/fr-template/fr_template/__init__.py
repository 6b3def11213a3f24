"""An interface from frcore to an imaginary calculator that reads text tables."""
