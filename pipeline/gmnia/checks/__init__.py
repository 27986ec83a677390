"""Code checks, and the estimate that holds them: milliseconds, and no solver."""

from gmnia.checks.check import Check
from gmnia.checks.estimate import METHODS, Estimate, estimate_structure
from gmnia.checks.headline import Headline

__all__ = ["METHODS", "Check", "Estimate", "Headline", "estimate_structure"]
