"""Where an I-beam's mesh has its lines, over the section and along the span."""

import os
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.case.beam import Beam
from gmnia.mesh.grading import Fine, Sizes
from gmnia.mesh.patches import divide
from gmnia.risks.beam import WEB
from gmnia.risks.plates import Zone
from gmnia.steel import residual


def T(k: str, v: float) -> float:
    return float(os.environ.get(k, v))


# Elements in a half-wave of a buckle in compression, and over the depth of a web that buckles in shear.
PER_HALF_WAVE, SHEAR_ROWS, WAVY_ROWS = T("PHW", 3), T("SR", 6), T("WR", 8)
# Under a point load, a web folds within a few of its thicknesses from the flange.
PATCH_THICKNESSES = T("PT", 6)


@dataclass(frozen=True)
class Layout:
    """Mesh lines over a section, with the elements between each two, and the elements' lengths."""

    flange: np.ndarray
    """From -1 to 1, tip to tip."""
    flange_divisions: list[int]
    web: np.ndarray
    """From 0 at the bottom to 1 at the top."""
    web_divisions: list[int]
    along: Sizes


def _patch_size(beam: Beam, h_w: float) -> float:
    return float(np.clip(PATCH_THICKNESSES * beam.web.thickness, h_w / 30, h_w / 8))


def _along(beam: Beam, zone: Zone) -> list[Fine]:
    h_w, action = float(beam.section(zone.crest).h_w), zone.risk.action
    if action == "patch":
        first = T("PA", 1.5) * _patch_size(beam, h_w)
        return [Fine(zone.crest - first, zone.crest + first, first), Fine(*zone.extent, min(h_w, zone.half_wave) / 4)]
    if action == "shear":
        return [Fine(*zone.extent, min(h_w, zone.half_wave) / T("SA", 5))]
    if action == "yield":
        assert zone.core
        return [Fine(*zone.core, zone.half_wave / 2)]
    return [Fine(*zone.extent, zone.half_wave / PER_HALF_WAVE)]


def _over_depth(beam: Beam, zone: Zone) -> list[Fine]:
    """In shares of the web's depth."""
    h_w, action, edge = float(beam.section(zone.crest).h_w), zone.risk.action, float(zone.risk.side > 0)
    if action == "shear":
        return [Fine(0, 1, 1 / (WAVY_ROWS if beam.corrugated else SHEAR_ROWS))]
    if action == "patch":
        return [Fine(edge, edge, 0.8 * _patch_size(beam, h_w) / h_w), Fine(0, 1, 1 / 4)]
    if action == "compression" and WEB in zone.resolved:
        near = sorted((edge, edge - zone.risk.side * zone.half_wave / h_w / 2))
        return [Fine(near[0], near[1], zone.half_wave / h_w / T("CR", 4))]
    return []


def _clear_of_the_flanges(beam: Beam, lines: np.ndarray) -> np.ndarray:
    """A row's shell reaches the flange's mid-plane and its brick the flange's face, so a thin row would fold over."""
    section = beam.section(beam.kinks)
    below, above = (0.75 * t / section.h_w.min() for t in (section.t_bottom, section.t_top))
    return np.array([0.0, *lines[(lines > below) & (lines < 1 - above)], 1.0])


def lay_out(case: Case, beam: Beam, zones: list[Zone]) -> Layout:
    refine, section, by_mode = case.mesh.refine, beam.section(beam.kinks), case.imperfection.local is True
    depth, width = float(section.h.mean()), float(max(section.b_top.mean(), section.b_bottom.mean()))
    held = sorted({0.0, beam.span, *(x for restraint in case.restraints for x in restraint.x)})
    size = min(float(np.diff(held).max()) / T("BAY", 8), beam.span / 24, max(depth, width))
    size = max(size, min(depth, width) / 2)
    rows = 3.0
    if by_mode:  # which may lie anywhere
        size, rows = min(size, depth / 3, width / 1.5), 6.0
    fine = [stretch for zone in zones for stretch in _along(beam, zone)]
    if beam.web.wave_length:
        size, fine = beam.web.wave_length / case.mesh.elements_per_wave, []
        rows = rows if by_mode else max(2, depth / 550)  # a wavy web hardly bends over its depth

    half = divide(refine * (2 if by_mode else T("FL", 1)), 1)
    flange, flange_divisions, corners = np.array([-1.0, 0, 1]), [half, half], [0.0, 1.0]
    if case.with_residual_stresses:  # with lines on the pattern's corners, each element holds its piece of it exactly
        a, b = residual.CORNERS
        flange, corners = np.array([-1, -2 * b, -2 * a, 0, 2 * a, 2 * b, 1]), [0, a, b, 1 - b, 1 - a, 1]
        flange_divisions = [half, *[divide(refine / 2, 1)] * 4, half]
    over_depth = Sizes(1 / rows, [stretch for zone in zones for stretch in _over_depth(beam, zone)], refine)
    web = np.unique(np.concatenate([over_depth.between(*ends) for ends in pairwise(corners)]))
    web = _clear_of_the_flanges(beam, web)
    return Layout(flange, flange_divisions, web, [1] * (len(web) - 1), Sizes(size, fine, refine))
