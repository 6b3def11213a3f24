"""Finding the calculator interfaces, and running an export through one of them."""

from frcore.registry.registry import KNOWN_COMMANDS, Registry

__all__ = ["KNOWN_COMMANDS", "Registry"]
