"""Where a web bends as its member buckles sideways. Beam theory keeps each section in shape, so only a GMNIA can pass it."""

from collections.abc import Iterator

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.checks.omission import Omission, no_rule
from gmnia.structure import IBeam, forks_among

# Up to this slenderness, lateral-torsional buckling may be ignored (EN 1993-1-1 6.3.2.2(4)).
_STOCKY = 0.4
# Radians. At twice this, beam theory was within 8 % of the shells for ordinary webs.
_SLIGHT_KINK = 0.05
# Flange widths. With a stay this far from a kink, beam theory was 9 % above the shells, and without one 61 %.
_REACH = 10
# A flange counts as compressed from this share of the member's largest moment on.
_COMPRESSED = 0.1


def _kinks(solved: SolvedMember, beam: IBeam) -> Iterator[tuple[float, str]]:
    """Yield the x and the name of each kink that has no stiffener, and of a frame's ridge."""
    stiffened = [*beam.transverse_stiffeners, *(piece.x2 for piece in beam.pieces)]
    for x in beam.kinks[1:-1]:
        angle = abs(np.diff(beam.section(x + np.array([-1.0, 0, 1])).h, 2)[0])
        if angle > _SLIGHT_KINK and all(abs(x - other) > beam.section(x).h / 4 for other in stiffened):
            yield x, f"the kink at x = {x + solved.start:.0f}"
    framework = solved.solution.framework
    for joint in framework.joints_of(solved.number).values():
        if joint.is_mitred and framework.angle_of(joint) > _SLIGHT_KINK:
            yield solved.length, "the ridge"


def _hangs_on_the_web(solved: SolvedMember, beam: IBeam, x: float) -> bool:
    """Whether the compressed flange is free near x, while a deck or purlins hold the section elsewhere.

    Their spacing does not matter: held along a kinked line, a rigid section cannot twist as a real one does.
    """
    moment = float(solved.moment(np.array([min(x, solved.length - 1e-6)]))[0])
    if abs(moment) < _COMPRESSED * solved.peak_moment:
        return False
    member, compressed = solved.member, "top" if moment > 0 else "bottom"
    reach = _REACH * float(beam.section(x).b_top)
    forks = forks_among(member.restraints)
    braces = [hold for hold in member.restraints if hold.movement == "lateral" and hold.x not in forks]
    purlins = [hold for hold in braces if hold.height != compressed]
    decks = [deck for deck in member.decks if deck.height != compressed]
    near = [hold for hold in (member.restraints if solved.is_jointed else member.holds) if abs(hold.x - x) < reach]
    # A spring may be far too soft to count as a stay.
    stays = [hold for hold in near if hold.movement == "lateral" and hold.rigid and hold.height == compressed]
    is_stayed = stays or forks_among(near)
    is_decked = any(deck.height == compressed and deck.x1 <= x <= deck.x2 for deck in member.decks)
    return bool(decks or len(purlins) > 1) and not (is_stayed or is_decked)


def web_bending_omissions(solved: SolvedMember, alpha_yield: float) -> Iterator[Omission]:
    ibeam, has_pliant_ends = solved.member.ibeam, bool(solved.shape.pliant_ends)
    if not (ibeam or has_pliant_ends) or alpha_yield <= _STOCKY**2 * solved.lateral.alpha:
        return
    if has_pliant_ends:
        yield no_rule(
            "Lateral-torsional buckling with an end that is coped or held by its web: "
            "that web bends, and the formulas may be far too high"
        )
    if not ibeam or ibeam.corrugated:
        return
    beam = ibeam.without_haunches()
    for x, name in _kinks(solved, beam):
        if _hangs_on_the_web(solved, beam, x):
            yield no_rule(
                f"Bending of the web at {name}, where the compressed flange is free: "
                "beam theory's critical load may be far too high. A rigid stay to that flange prevents it"
            )
