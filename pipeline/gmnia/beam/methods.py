"""The papers' own ways to a critical load. Each refuses what it was not derived for."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from gmnia.beam.assembly import Assembly
from gmnia.beam.element import Field
from gmnia.beam.ilyushenkov import TaperedMember
from gmnia.beam.member import SolvedMember
from gmnia.beam.scope import require
from gmnia.structure import AxialLoad, EndMoments, IBeam


@dataclass(frozen=True)
class Method:
    alpha_cr: Callable[[SolvedMember, int], float]
    validity: str


def _sines(length: float, terms: int) -> Field:
    k = np.pi / length * np.arange(1, terms + 1)

    def functions(x: np.ndarray) -> np.ndarray:
        angle = np.multiply.outer(x, k)
        return np.array([np.sin(angle), k * np.cos(angle), -(k**2) * np.sin(angle)])

    return Field(tuple(range(terms)), 0, functions)


def _cantilever_cosine(length: float) -> Field:
    k = np.pi / (2 * length)
    return Field((0,), 0, lambda x: np.array([1 - np.cos(k * x), k * np.sin(k * x), k**2 * np.cos(k * x)])[..., None])


def _ritz(solved: SolvedMember, trial: Field) -> float:
    """Return the critical factor with trial functions that meet the supports by themselves."""
    assembly = Assembly(solved.solution.model.elements, {"v": trial, "phi": trial}, [])
    return solved.solution.critical(assembly).alpha


def _single_span(solved: SolvedMember) -> IBeam:
    one_span = None if solved.member.is_restrained else solved.member.ibeam
    beam = require(one_span, "it is for a [beam] of one span, without restraints")
    require(beam.on_forks or beam.root == 0, "it is for forks or a cantilever")
    stiff = any(getattr(load, "stiff", False) for load in solved.loads)
    has_more_plates = beam.haunches or beam.longitudinal_stiffeners or stiff
    require(not has_more_plates, "it is for three plates, without haunches or stiff plates")
    require(
        solved.is_uniform and not beam.cover_plates and not beam.is_stepped,
        "it is for a member without steps or hinges",
    )
    return beam


def _web_tapered(solved: SolvedMember) -> IBeam:
    beam = _single_span(solved)
    s = beam.section(beam.kinks)
    linear = np.allclose(s.h, np.interp(beam.kinks, (0, beam.span), s.h[[0, -1]]))
    alike = np.ptp([s.b_top, s.b_bottom]) == 0 and s.t_top == s.t_bottom and linear
    require(alike and beam.on_forks, "it is for forks, equal uniform flanges and a depth that varies linearly")
    return beam


def _yordanova(solved: SolvedMember, terms: int) -> float:
    is_sinusoidal = _web_tapered(solved).web.wave_length
    require(is_sinusoidal and not solved.largest_axial, "it is for sinusoidal webs without axial force")
    return _ritz(solved, _sines(solved.length, terms))


def _kus(solved: SolvedMember, _: int) -> float:
    beam = _single_span(solved)
    require(not beam.corrugated and not solved.largest_axial, "it is for flat webs without axial force")
    require(beam.straight == "mid", 'it is for straight = "mid"')
    return _ritz(solved, _sines(solved.length, 1) if beam.on_forks else _cantilever_cosine(solved.length))


def _ilyushenkov(equation: str, solved: SolvedMember, _: int) -> float:
    beam, loads = _web_tapered(solved), solved.loads
    require(not beam.corrugated and beam.straight == "mid", 'it is for flat webs, with straight = "mid"')
    require(all(isinstance(load, EndMoments | AxialLoad) for load in loads), "it is for end moments and axial force")
    left, right = (sum(getattr(load, end, 0.0) for load in loads) for end in ("left", "right"))
    shallow, deep = (left, right) if beam.section(0.0).h < beam.section(beam.span).h else (right, left)
    small, peak = sorted((shallow, deep), key=abs)
    member, P = TaperedMember.of(beam, solved.steel), solved.largest_axial
    k, at_deep_end = -small / peak if peak else -1.0, abs(deep) >= abs(shallow) or member.beta == 0
    require(member.beta <= 0.18, "it was checked for tapers up to 10 degrees")
    require(at_deep_end or equation == "72", "it needs the peak moment at the deep end")
    if equation.startswith("79"):
        require(P > 0, "it needs an axial compression")
        gradient, theta = {"79": (81, 82), "79_80": (80, 82), "79_83": (81, 83)}[equation]
        return member.factor_79(P, abs(peak), k, gradient, theta)
    require(peak and not P, "it is for bending alone; see ilyushenkov_79")
    moment = member.moment_72(k, at_deep_end) if equation == "72" else getattr(member, f"moment_{equation}")(k)
    return float(moment / abs(peak))


_END_MOMENTS = "Web-tapered, doubly symmetric, on forks, under end moments"
_BEAM_COLUMN = f"{_END_MOMENTS} and compression, peak moment at the deep end"
PAPER_METHODS = {
    "yordanova_ritz": Method(
        _yordanova, "Sinusoidal web, linear depth, forks. An upper bound: up to 22 % high with 1 term, 3 % with 5."
    ),
    "kus_ritz": Method(
        _kus,
        "Flat web, one span or a cantilever, one trial function. An upper bound: close under near-uniform moment "
        "on a single taper, but far too high for cantilevers and doubly tapered webs.",
    ),
    "ilyushenkov_51": Method(
        partial(_ilyushenkov, "51"), f"{_END_MOMENTS}, peak at the deep end. Errs by -31 to +10 %."
    ),
    "ilyushenkov_61": Method(
        partial(_ilyushenkov, "61"), f"{_END_MOMENTS}, peak at the deep end. Errs by -33 to +10 %."
    ),
    "ilyushenkov_72": Method(
        partial(_ilyushenkov, "72"),
        f"{_END_MOMENTS}, with C_b of eq. 70. Against beam theory it errs by -12 to +5 % in single curvature, -32 to +9 % in double.",
    ),
    "ilyushenkov_79": Method(
        partial(_ilyushenkov, "79"), f"{_BEAM_COLUMN}; eq. 81 and 82. Up to 32 % low in double curvature."
    ),
    "ilyushenkov_79_80": Method(
        partial(_ilyushenkov, "79_80"), f"{_BEAM_COLUMN}; eq. 80 and 82. Single curvature only: -22 to +4 %."
    ),
    "ilyushenkov_79_83": Method(
        partial(_ilyushenkov, "79_83"), f"{_BEAM_COLUMN}; eq. 81 and 83, which simplifies eq. 82."
    ),
}
