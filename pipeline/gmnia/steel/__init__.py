"""Sections, material laws and code formulas: pure functions in N, mm and MPa."""
