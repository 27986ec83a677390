"""A whole case, with its combinations: its estimate, and the findings that go into result.json."""

from gmnia.assessment.estimate import estimate_case

__all__ = ["estimate_case"]
