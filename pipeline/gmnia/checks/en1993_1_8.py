"""The welded joints of a truss by EN 1993-1-8:2005, section 7.5."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from gmnia.beam.scope import require
from gmnia.checks.check import Finding, lowest, outcome
from gmnia.checks.factors import largest_factor
from gmnia.checks.truss_joints import Foot, WeldedJoint, broken_limits, find_joints
from gmnia.checks.tube_members import Tubes
from gmnia.steel import joints as formulas

# Braces whose forces across the chord differ by no more than this still make a pure K joint (unconfirmed).
BALANCE = 1.2
_IN_CHORD = (formulas.CHORD_FACE, formulas.SIDE_WALL)


@dataclass(frozen=True)
class _Path:
    """One way by which a share of a brace's force enters the chord."""

    kind: str
    share: float
    beta: float
    modes: dict[str, float]

    def weakest(self, n: float) -> tuple[float, str]:
        k_n = formulas.chord_stress_factor(n, self.beta)
        return min((force * (k_n if mode in _IN_CHORD else 1), mode) for mode, force in self.modes.items())

    @cached_property
    def _least(self) -> tuple[float, float]:
        """The lowest resistance that k_n lowers, and the lowest that it does not."""
        in_chord = [force for mode, force in self.modes.items() if mode in _IN_CHORD]
        others = [force for mode, force in self.modes.items() if mode not in _IN_CHORD]
        return min(in_chord, default=math.inf), min(others, default=math.inf)

    def usage(self, n: float) -> float:
        """Return its share of a unit force, over its resistance."""
        in_chord, other = self._least
        return self.share / min(in_chord * formulas.chord_stress_factor(n, self.beta), other)

    def working(self, n: float) -> dict[str, Any]:
        """The keys end in _k for a K joint, and in _y for a Y or an X joint."""
        force, mode = self.weakest(n)
        values = {
            "share": self.share,
            "beta": self.beta,
            "k_n": formulas.chord_stress_factor(n, self.beta),
            "failure": mode,
        }
        end = "k" if self.kind == "K" else "y"
        return {f"{key}_{end}": value for key, value in values.items()} | {f"n_{end}_kn": force / 1e3}


def _finding(tubes: Tubes, joint: WeldedJoint, alpha: float, **working: Any) -> Finding:
    return outcome(alpha, alpha / tubes.options.design.gamma_m5, member=joint.chord_name, x_mm=joint.x, **working)


def _carried(
    tubes: Tubes, joint: WeldedJoint, name: str, N: float, paths: list[_Path], sizes: dict[str, float]
) -> Finding:
    """The factor at which the usages of a force's paths add up to 1. k_n falls as the load grows."""
    n, strength = joint.chord_stress / tubes.fy, formulas.strength_factor(tubes.fy)

    def usage(alpha: float) -> float:
        return abs(N) / strength * sum([path.usage(alpha * n) for path in paths])

    alpha = 1 / usage(0.0)
    if alpha * usage(alpha) > 1 + 1e-12:
        alpha = largest_factor(lambda alpha: alpha * usage(alpha) <= 1, min(alpha, 4 * max(p.beta for p in paths) / n))
    main = max(paths, key=lambda path: path.usage(alpha * n))
    return _finding(
        tubes,
        joint,
        alpha,
        brace=name,
        type=" and ".join(path.kind for path in paths),
        failure=main.weakest(alpha * n)[1],
        n_ed_kn=N / 1e3,
        n_rk_kn=alpha * abs(N) / 1e3,
        beta=main.beta,
        k_n=formulas.chord_stress_factor(alpha * n, main.beta),
        strength_factor=strength,
        chord_stress_mpa=joint.chord_stress,
        **sizes,
        **{key: value for path in paths for key, value in path.working(alpha * n).items()},
    )


def _wall_strength(tubes: Tubes, joint: WeldedJoint, foot: Foot) -> float:
    """f_b. A force that enters the far face makes an X joint, with 0.8 sin(theta) (confirmed at second hand)."""
    f_b = tubes.fy
    if foot.N >= 0:
        f_b = formulas.side_wall_strength(joint.chord, foot.sine, tubes.fy, tubes.structure.steel.E, tubes.curve)
        f_b *= 0.8 * foot.sine if joint.loaded else 1.0
    if joint.is_sheared_by(foot):
        return min(f_b, formulas.sheared_wall_strength(joint.chord, foot.tube.h / foot.sine, tubes.fy))
    return f_b


def _brace(tubes: Tubes, joint: WeldedJoint, foot: Foot) -> Finding:
    """As much as the other brace balances goes through a K joint, and the rest through a Y or X joint."""
    chord, paths, f_b = joint.chord, [], _wall_strength(tubes, joint, foot)
    opposite = -sum(other.across for other in joint.feet if other is not foot) / foot.across
    balanced = min(max(BALANCE * opposite, 0.0), 1.0) if joint.is_gap_joint else 0.0
    if balanced > 1e-6:
        paths.append(
            _Path("K", balanced, joint.beta, formulas.gap_joint(chord, foot.tube, foot.sine, joint.beta, tubes.fy))
        )
    if balanced < 1:
        modes = formulas.single_joint(chord, foot.tube, foot.sine, tubes.fy, f_b)
        paths.append(_Path("X" if joint.loaded else "Y", 1 - balanced, foot.tube.b / chord.b, modes))
    sizes = {"b_i_mm": foot.tube.b, "h_i_mm": foot.tube.h, "t_i_mm": foot.tube.t, "sine": foot.sine}
    return _carried(
        tubes, joint, foot.name, foot.N, paths, sizes | ({"f_b_mpa": f_b} if foot.tube.b > 0.85 * chord.b else {})
    )


def _both_one_way(tubes: Tubes, joint: WeldedJoint) -> Finding:
    """Two braces that both push, or both pull, as one footprint. The standard has no such joint: an extension."""
    first, *_, second = joint.feet
    beta = min(foot.tube.b for foot in joint.feet) / joint.chord.b
    f_b = min(_wall_strength(tubes, joint, foot) for foot in joint.feet)
    modes = formulas.chord_under_footprint(joint.chord, beta, second.x2 - first.x1, tubes.fy, f_b)
    sizes = {"h_i_mm": second.x2 - first.x1, "sine": 1.0} | ({"f_b_mpa": f_b} if beta > 0.85 else {})
    names, across = f"{first.name} and {second.name}", sum(foot.across for foot in joint.feet)
    found = _carried(tubes, joint, names, across, [_Path("X", 1, beta, modes)], sizes)
    return replace(found, note="Both braces act the same way, and are taken as one footprint: an extension.")


def _chord_shear(tubes: Tubes, joint: WeldedJoint) -> Finding:
    """With its axial force (Table 7.12). Between two braces, or beside a lone one, where only its side walls count."""
    strength, has_gap = formulas.strength_factor(tubes.fy) * tubes.fy, len(joint.feet) > 1
    A_v = min(formulas.gap_shear_area(joint.chord, max(joint.gap, 0.0) if has_gap else math.inf), joint.chord.area)
    V, V_pl = max(abs(foot.across) for foot in joint.feet), A_v * strength / math.sqrt(3)

    def holds(alpha: float) -> bool:
        left = math.sqrt(max(1 - (alpha * V / V_pl) ** 2, 0.0))
        return alpha * abs(joint.gap_force) <= strength * (joint.chord.area - A_v * (1 - left))

    alpha = largest_factor(holds, 1 / max(V / V_pl, abs(joint.gap_force) / (strength * joint.chord.area)))
    forces = {"n_ed_kn": joint.gap_force / 1e3, "v_ed_kn": V / 1e3, "v_rk_kn": V_pl / 1e3}
    forces |= {"a_v_mm2": A_v, "strength_factor": formulas.strength_factor(tubes.fy)}
    if has_gap:
        return _finding(tubes, joint, alpha, failure="chord shear in the gap", gap_mm=joint.gap, **forces)
    return _finding(tubes, joint, alpha, failure="chord shear beside the brace", **forces)


def _stressed(tubes: Tubes, joint: WeldedJoint) -> list[Foot]:
    return [foot for foot in joint.feet if abs(foot.N) > 1e-9 * abs(tubes.N).max()]


def _findings(tubes: Tubes, joint: WeldedJoint) -> Iterator[Finding]:
    stressed = _stressed(tubes, joint)
    for foot in stressed:
        yield _brace(tubes, joint, foot)
    if stressed and (len(joint.feet) > 1 or joint.is_sheared_by(stressed[0])):
        yield _chord_shear(tubes, joint)
    net = sum(foot.across for foot in stressed)
    if len(stressed) > 1 and all(foot.N * net > 0 for foot in (stressed[0], stressed[-1])):
        yield _both_one_way(tubes, joint)


def by_brace(tubes: Tubes) -> dict[str, float]:
    """For each brace that carries a force, the characteristic resistance of the weaker of its ends."""
    factors: dict[str, float] = {}
    for joint in find_joints(tubes):
        for foot in _stressed(tubes, joint):
            alpha = _brace(tubes, joint, foot).alpha_rk or math.inf
            factors[foot.name] = min(factors.get(foot.name, math.inf), alpha)
    return factors


def joints(tubes: Tubes) -> Finding:
    truss = require(tubes.structure.truss, "it is for a truss")
    every = find_joints(tubes)
    found = lowest(finding for joint in every for finding in _findings(tubes, joint))
    outside: dict[str, list[WeldedJoint]] = {}
    for joint in every:
        for limit in broken_limits(joint, tubes.fy, truss.joint_eccentricity):
            outside.setdefault(limit, []).append(joint)
    found = replace(found, working=found.working | {"within_range": not outside})
    if not outside:
        return found
    faults = [
        f"{limit} ({first.chord_name} at x = {first.x:.0f}{f', and {len(others)} more' if others else ''})"
        for limit, (first, *others) in outside.items()
    ]
    caution = (
        f"Joints lie outside the range of EN 1993-1-8, so their resistance is only indicative: {'; '.join(faults)}."
    )
    return replace(found, caution=caution)
