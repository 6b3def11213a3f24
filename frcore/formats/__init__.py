"""File formats that belong to no calculator."""
