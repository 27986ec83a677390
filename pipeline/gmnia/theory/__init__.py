"""Beam theory and code checks, in milliseconds and without a solver."""

from gmnia.theory.estimate import METHODS, estimate_case

__all__ = ["METHODS", "estimate_case"]
