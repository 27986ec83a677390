"""From a case to a `Structure`. Below the commands, only this package reads the keys that users type."""

from gmnia.lower.structure import lower

__all__ = ["lower"]
