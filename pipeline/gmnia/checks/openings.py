"""The tees and the web posts at openings, after SCI P355 (Lawson & Hicks 2011), which we know second-hand."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from gmnia.beam.scope import require
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.check import Finding, lowest, outcome
from gmnia.checks.factors import NEVER, factor, largest_factor, shear_reduction
from gmnia.checks.panels import TransverseStiffener
from gmnia.checks.second_order import amplified
from gmnia.checks.transverse import at_kinks, loaded_flange, reaction
from gmnia.steel.buckling import reduction_factor
from gmnia.steel.classes import epsilon
from gmnia.steel.effective import effective_flanges
from gmnia.steel.isection import Rim
from gmnia.steel.tees import Tee, tees_of
from gmnia.structure import IBeam, LineLoad, Opening, PointLoad, Post
from gmnia.structure.loads import load_stations
from gmnia.structure.openings import posts_between_rectangles, posts_of

_ROOT_3 = math.sqrt(3)
_SECOND_HAND = (
    "The method is second-hand, and its limits on a stem's depth and a post's buckling length are unconfirmed."
)


def _shear_along(beam: BeamSections, x1: float, x2: float) -> float:
    """The largest between two places."""
    return float(
        max(beam.V[(beam.x > x1) & (beam.x < x2)].max(initial=0), *np.interp([x1 + 1, x2 - 1], beam.x, beam.V))
    )


def _point_loads(beam: BeamSections, x1: float, x2: float) -> float:
    return sum(abs(load.value) for load in beam.solved.loads if isinstance(load, PointLoad) and x1 < load.x < x2)


def _stocky(tee: Tee, length: float) -> Tee:
    """A stem counts only as deep as it can be plastic. A short one is held by its ends."""
    unit = float(epsilon(tee.f_web) * tee.t_w)
    if tee.rim.area and tee.stem <= 38 * unit:  # the flats hold its tip
        return tee
    tee = replace(tee, rim=Rim())
    deepest = 10 * unit / math.sqrt(1 - (32 * unit / length) ** 2) if length > 32 * unit else math.inf
    return replace(tee, stem=min(float(tee.stem), deepest))


def _as_strut(beam: BeamSections, tee: Tee, length: float) -> float:
    """Its reduction factor on curve c. It is built in at both ends, where the web gives as if it were its depth longer."""
    N_cr = math.pi**2 * beam.solved.steel.E * tee.inertia / ((length + tee.t_f + tee.stem) / 2) ** 2
    return reduction_factor(math.sqrt(tee.N_pl / N_cr), "c")


def _moment_between(beam: BeamSections, opening: Opening, length: float) -> float:
    """With which the loads over an opening bend one tee, between two hinges that are `length` apart."""
    x1 = opening.x - length / 2
    x = np.union1d(np.linspace(0, length, 41), np.clip(np.array(load_stations(beam.solved.loads)) - x1, 0, length))
    free: dict[str | None, np.ndarray] = {}
    for load in (load for load in beam.solved.loads if isinstance(load, LineLoad)):
        start, end = np.clip(np.array(load.extent) - x1, 0, length)
        passed = load.value / 2 * (np.maximum(x - start, 0) ** 2 - np.maximum(x - end, 0) ** 2)
        flange = loaded_flange(beam.shape, load, opening.x)
        free[flange] = free.get(flange, 0) + passed[-1] * x / length - passed
    # The hinges at its ends and the one under the loads each take half of the moment of a simple span.
    lines = sum(float(np.abs(moments).max()) / 2 for moments in free.values())
    return lines + _point_loads(beam, opening.x1, opening.x2) * length / 8


def _sideways_usage(beam: BeamSections, x: float, tees: list[Tee]) -> list[float]:
    """Each flange's sideways moment over its plastic one."""
    moments = beam.solved.flange_moments(np.array([x]))[:, 0]
    return [float(M) / (tee.f_flange * tee.t_f * tee.b**2 / 4) for M, tee in zip(moments, tees, strict=True)]


def _bent(tee: Tee, usage: float) -> Tee:
    """With what a sideways moment leaves of its flange."""
    return replace(tee, f_flange=tee.f_flange * math.sqrt(max(1 - usage, 1e-12)))


def _hinge_of(tee: Tee, name: str) -> dict[str, Any]:
    """What a checker needs to follow one tee's plastic moment. Flats make that too long to print."""
    working = {"tee": name, "m_tee_knm": tee.M_pl / 1e6}
    if not tee.rim.area:
        working |= {"b_tee_mm": tee.b, "t_tee_mm": tee.t_f, "stem_mm": tee.stem, "t_stem_mm": tee.t_w}
        working |= {"f_yf_mpa": tee.f_flange, "fy_mpa": tee.f_web}
    return working


def tee_finding(beam: BeamSections, opening: Opening) -> Finding:
    """Four hinges, at the corners of the opening or of the rectangle that stands for a circle."""
    s, x = beam.shape.section(opening.x), opening.x
    length, height, unheld = (share * opening.width for share in (0.45, 0.9, 0.7))
    if not opening.is_round:
        length, height, unheld = opening.width, opening.height, opening.width
    rim = beam.shape.rim_of(opening)
    cut = effective_flanges(s, beam.fy)  # the hinges compress both flanges
    narrowest = [_stocky(tee, unheld) for tee in tees_of(cut, opening.height, opening.offset, beam.fy, rim)]
    hinged = [_stocky(tee, unheld) for tee in tees_of(cut, height, opening.offset, beam.fy, rim)]
    lever = float(s.h - sum(tee.centroid for tee in narrowest))
    V, M = _shear_along(beam, x - length / 2, x + length / 2), float(np.interp(x, beam.x, beam.M))
    V_Rk = float(sum(tee.shear_area for tee in tees_of(s, opening.height, opening.offset)) * beam.f_web / _ROOT_3)
    on_top = float(s.t_bottom / 2 + s.z_centroid - narrowest[1].centroid) / lever  # the share of N, by the lever rule
    over_it = beam.solved.axial(np.array([opening.x1, opening.x2]))
    axial = float(over_it[np.argmax(np.abs(over_it))])
    signed = [axial * on_top + M / lever, axial * (1 - on_top) - M / lever]
    forces, local = list(map(abs, signed)), _moment_between(beam, opening, length)
    whole = tees_of(s, opening.height, opening.offset, beam.fy, rim)
    chi = [_as_strut(beam, tee, unheld) if N > 0 else 1.0 for tee, N in zip(whole, signed, strict=True)]
    sideways, design = _sideways_usage(beam, x, narrowest), beam.options.design

    def resistances(alpha: float, t_w: float, chi: list[float]) -> Iterator[tuple[float, float]]:
        """N_Rk and M_Rk of each tee."""
        for tee, least, share, usage in zip(hinged, narrowest, chi, sideways, strict=True):
            at_hinges, in_middle = (_bent(replace(each, t_w=t_w), alpha * usage) for each in (tee, least))
            yield float(share * in_middle.N_pl), float(at_hinges.M_pl)

    def moments(alpha: float, chi: list[float]) -> list[float]:
        left = resistances(alpha, s.t_w * (1 - float(shear_reduction(np.array(alpha * V / V_Rk)))), chi)
        return [max(M_Rk * (1 - (alpha * N / N_Rk) ** 2), 1e-9) for (N_Rk, M_Rk), N in zip(left, forces, strict=True)]

    def limit(chi: list[float]) -> float:
        def holds(alpha: float) -> bool:
            left = moments(alpha, chi)
            return min(left) > 1e-9 and alpha * (V * length / (2 * sum(left)) + local / min(left)) <= 1

        most = float(min(factor(V_Rk, V), *map(factor, (N for N, _ in resistances(0.0, s.t_w, chi)), forces)))
        most = min(most, float(factor(min(moments(0.0, chi)), local)))
        return largest_factor(holds, most) * (1 - 1e-8) if most < NEVER / 1e3 else NEVER

    # A tee that buckles takes gamma_M1 in place of the gamma_M0 of all the rest.
    for_design = [
        min(own * design.gamma_m0 / design.gamma_m1, 1) if N > 0 else 1.0 for own, N in zip(chi, signed, strict=True)
    ]
    alpha = limit(chi)
    alpha_rd = (alpha if for_design == chi else limit(for_design)) / design.gamma_m0
    (top, bottom), N_Rk = moments(alpha, chi), [N for N, _ in resistances(alpha, s.t_w, chi)]
    worse = int(forces[1] / N_Rk[1] > forces[0] / N_Rk[0])
    working = {"x_mm": x, "v_ed_kn": V / 1e3, "v_rk_kn": V_Rk / 1e3, "l_o_mm": length, "m_local_knm": local / 1e6}
    working |= {"n_tee_kn": forces[worse] / 1e3, "n_tee_rk_kn": N_Rk[worse] / 1e3}
    working |= {"m_top_knm": top / 1e6, "m_bottom_knm": bottom / 1e6}
    t_w = s.t_w * (1 - float(shear_reduction(np.array(alpha * V / V_Rk))))
    working |= _hinge_of(_bent(replace(hinged[worse], t_w=t_w), alpha * sideways[worse]), ("top", "bottom")[worse])
    working["n_tee_v_kn"] = list(resistances(alpha, t_w, chi))[worse][0] / 1e3
    if opening.reinforcement and all(tee.rim.area for tee in hinged):
        working["a_r_mm2"] = float(rim.area)
    elif opening.reinforcement:
        return Finding(alpha, alpha_rd, working, f"{_SECOND_HAND} The reinforcement is not counted: a GMNIA does that.")
    return Finding(alpha, alpha_rd, working, _SECOND_HAND)


def _is_stiff(stiffener: TransverseStiffener | None) -> bool:
    return stiffener is not None and stiffener.is_stiff


def _pressing(beam: BeamSections, post: Post) -> float:
    """What loads, kinks and supports send through a post. The two tees share the shear, so that is half of each.

    One over an opening is shared between the posts to either side, by the lever rule.
    """
    before = max((each.x1 for each in beam.shape.openings if each.x2 == post.x1), default=post.x1 - 1e-6)
    after = min((each.x2 for each in beam.shape.openings if each.x1 == post.x2), default=post.x2 + 1e-6)
    corners, shares = np.array([before, post.x1, post.x2, after]), (0, 1, 1, 0)
    downward = {"top": 0.0, "bottom": 0.0}
    for load in beam.solved.loads:
        if isinstance(load, LineLoad):
            x = np.clip(corners, *load.extent)
            share = np.interp((x[:-1] + x[1:]) / 2, corners, shares) @ np.diff(x)
        elif isinstance(load, PointLoad) and not _is_stiff(beam.panels.stiffener_near(load.x, 0.0)):
            share = np.interp(load.x, corners, shares)
        else:
            continue
        if flange := loaded_flange(beam.shape, load, post.x) or ("top" if isinstance(load, PointLoad) else None):
            downward[flange] += float(share) * load.value
    for kink in at_kinks(beam):
        if not _is_stiff(beam.panels.stiffener_near(kink.x, 0.0)):
            inward = 1 if kink.flange == "top" else -1
            downward[kink.flange] += inward * kink.value * float(np.interp(kink.x, corners, shares))
    for x, upward in beam.reactions.items():
        if not _is_stiff(beam.panels.stiffener_at_support(x)):
            downward[reaction(beam, x, upward, 0.0).flange] -= upward * float(np.interp(x, corners, shares))
    return abs(downward["top"] - downward["bottom"]) / 2


def _share_beside(opening: Opening, h_w: float) -> float:
    """Of the shear, in the post beside a lone opening: a half, by SCI P355.

    A small hole turns aside only the shear that would have passed through it. Its post yields as the net web does.
    """
    size = max(opening.height, opening.width)
    return min(_ROOT_3 / 2 * size / max(h_w - size, 1e-9), 0.5)


def post_finding(beam: BeamSections, post: Post) -> Finding:
    """In horizontal shear, in bending, and as a strut."""
    s, opening, design = beam.shape.section(post.x), post.opening, beam.options.design
    lever = float(s.h - sum(tee.centroid for tee in tees_of(s, opening.height, opening.offset)))
    V, t = _shear_along(beam, post.x1, post.x2), s.t_w
    force = V * (post.pitch / lever if post.pitch else _share_beside(opening, float(s.h_w)))
    # An end post is taken as half of an inner one.
    spacing = min(post.width * (2 if post.x1 == 0 or post.x2 == beam.shape.span else 1), opening.height)
    length = (1.75 if post.is_round else 2.5) * math.hypot(spacing if post.pitch else opening.height, opening.height)
    slenderness = length / (t * math.pi * math.sqrt(beam.solved.steel.E / beam.f_web))
    curve = beam.options.imperfection.curve or ("b" if s.r else "c")
    stiffened = any(post.x1 < stiffener.x < post.x2 and stiffener.is_stiff for stiffener in beam.panels.stiffeners)
    chi, squash = 1.0 if stiffened else reduction_factor(slenderness, curve), post.width * t * beam.f_web
    pressing = 0.0 if stiffened else _pressing(beam, post)
    factors = {"buckling": float(factor(chi * squash, force + pressing))}
    if post.pitch:
        factors["shear"] = float(factor(squash / _ROOT_3, force))
    if post.pitch and not post.is_round:
        factors["bending"] = float(factor(squash * post.width / 6, force * opening.height / 2))
    mode = min(factors, key=lambda name: factors[name])
    alpha_rd = min(
        alpha / (design.gamma_m1 if name == "buckling" else design.gamma_m0) for name, alpha in factors.items()
    )
    working = {"x_mm": post.x, "failure": mode, "fy_mpa": beam.f_web, "s_o_mm": post.width, "h_o_mm": opening.height}
    working |= {"v_post_kn": force / 1e3}
    if mode == "buckling":
        working |= {"f_ed_kn": pressing / 1e3, "l_w_mm": length, "slenderness": slenderness, "curve": curve, "chi": chi}
    return replace(outcome(factors[mode], alpha_rd, **working), note=_SECOND_HAND)


def vierendeel(beam: BeamSections) -> Finding:
    openings = [opening for opening in beam.shape.openings if beam.piece.covers(opening.x)]
    require(openings, "the web has no openings")
    found = amplified(lowest(tee_finding(beam, opening) for opening in openings), beam.solved.in_plane.alpha)
    ratio = float(beam.shape.section([opening.x for opening in openings]).h_w.max()) / beam.s.t_w
    if ratio <= (most := 121 * float(epsilon(beam.f_web))):
        return found
    caution = f"The web is too slender for the formulas of openings (h_w/t_w = {ratio:.0f}, at most {most:.0f}): rely on a GMNIA."
    return replace(found, caution=caution)


def has_narrow_posts(beam: IBeam) -> bool:
    """The shells let such posts yield far, and average their strain over more than their width. So their formula counts."""
    posts = posts_of(beam.openings, beam.span) if beam.openings else ()
    return any(post.pitch and post.width < post.opening.height / 4 for post in posts)


def web_posts(beam: BeamSections) -> Finding:
    require(beam.shape.openings, "the web has no openings")
    posts = (*posts_of(beam.shape.openings, beam.shape.span), *posts_between_rectangles(beam.shape.openings))
    found = lowest(post_finding(beam, post) for post in posts if beam.piece.reaches(post.x1, post.x2))
    return amplified(found, beam.solved.in_plane.alpha)
