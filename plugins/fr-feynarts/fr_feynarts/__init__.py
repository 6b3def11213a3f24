"""FeynArts and FormCalc models from frcore. The interface is the entry point `feynarts`; there is no Python API."""
