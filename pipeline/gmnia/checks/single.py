"""Beam theory and the code checks of one set of loads, all of which grow together."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from gmnia.beam.line import Line
from gmnia.beam.mass import mass_kg
from gmnia.beam.reactions import line_reactions, truss_reactions
from gmnia.beam.struts import Struts, eigenmode_imperfection
from gmnia.beam.truss import analyse_truss
from gmnia.case import Case
from gmnia.checks.beam_checks import beam_checks
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.biaxial import Biaxial, biaxial_checks
from gmnia.checks.check import Check, Pending
from gmnia.checks.en1993_1_5_patch import PatchLoading
from gmnia.checks.frame import OfFrame
from gmnia.checks.headline import Headline
from gmnia.checks.omissions import Omission, Seats, beam_omissions, tube_omissions
from gmnia.checks.tube_checks import tube_checks
from gmnia.checks.tube_members import Tubes


def _with_sideways(alpha_yield: float, biaxial: Biaxial | None) -> float:
    """The factor at first yield. A flange's elastic modulus is two thirds of its plastic one."""
    if biaxial is None:
        return alpha_yield
    elastic = biaxial.m_z * (1.5 if biaxial.twists and biaxial.plastic else 1)
    return 1 / max(float(np.hypot(1 / alpha_yield + elastic, biaxial.tau).max()), 1e-300)


class OfTubes:
    """A truss, or a tube on its own."""

    def __init__(self, case: Case) -> None:
        self.case, self.line = case, None if case.truss else Line(case)
        self.struts = Struts.of_column(self.line) if self.line else analyse_truss(case)
        self.tubes = Tubes(case, self.struts, self.line)
        self.biaxial = Biaxial.of_tube(self.tubes, self.line) if self.line and self.line.sideways_loads else None
        self.alpha_yield = _with_sideways(self.tubes.alpha_yield, self.biaxial)
        self.critical = self.struts.alphas[self.struts.first_kind], self.struts.first_kind

    def pending(self) -> Pending:
        checks = tube_checks(self.tubes)
        return checks | (biaxial_checks(self.biaxial, checks) if self.line else {})

    def particulars(self) -> dict[str, Any]:
        return {
            "imperfection": eigenmode_imperfection(self.case, self.struts),
            "section_class": self.tubes.section_class,
            "reactions": line_reactions(self.line) if self.line else truss_reactions(self.case, self.struts),
        }

    def omissions(self, checks: dict[str, Check], _: Headline | None) -> Iterable[Omission]:
        return tube_omissions(self.tubes, checks, mass_kg(self.case))


class OfIBeam:
    def __init__(self, case: Case) -> None:
        self.case, self.line = case, Line(case)
        self.sections = BeamSections(self.line)
        self.patches = PatchLoading(self.sections)
        self.biaxial = Biaxial.of_ibeam(self.sections) if self.line.sideways_loads else None
        self.alpha_yield = _with_sideways(self.sections.alpha_yield, self.biaxial)

    @cached_property
    def critical(self) -> tuple[float, str]:
        mode = min(self.line.lateral, self.line.in_plane, key=lambda mode: mode.alpha)
        return mode.alpha, mode.kind

    def pending(self) -> Pending:
        checks = beam_checks(self.sections, self.patches)
        return checks | biaxial_checks(self.biaxial, checks)

    def particulars(self) -> dict[str, Any]:
        return {"section_class": self.sections.section_class, "reactions": line_reactions(self.line)}

    def _seats(self, code: Headline | None) -> Seats:
        if code is None:
            return Seats(0.0, 0.0)
        resistance = code.alpha_rd
        if self.case.has_held_loads:  # the factor is then not on all of them
            for_resistance = OfIBeam(self.case.at_factor(resistance).idealised()).patches.end_bearing_needed(1.0)
        else:
            for_resistance = self.patches.end_bearing_needed(resistance)
        for_loads = self.patches.end_bearing_needed(1.0) if for_resistance and resistance > 1 else for_resistance
        return Seats(for_loads, for_resistance)

    def omissions(self, _: dict[str, Check], code: Headline | None) -> Iterable[Omission]:
        return beam_omissions(self.sections, self.patches, self._seats(code), mass_kg(self.case))


Theory = OfTubes | OfIBeam | OfFrame


def theory_of(case: Case) -> Theory:
    case = case.idealised()
    return OfFrame(case) if case.frame else OfIBeam(case) if case.ibeam else OfTubes(case)
