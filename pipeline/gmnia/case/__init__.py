"""Read and validate what users write."""

from gmnia.case.reading import load_case, parse_case, shipped_cases
from gmnia.case.schema import Case

__all__ = ["Case", "load_case", "parse_case", "shipped_cases"]
