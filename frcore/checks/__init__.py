"""Checks of a Lagrangian. They judge its vertices by number, so that no identity is missed."""
