"""The risks at web openings, from their code checks."""

import numpy as np

from gmnia.beam.line import Line
from gmnia.checks.beam_sections import BeamSections
from gmnia.checks.factors import NEVER
from gmnia.checks.openings import post_finding, tee_finding
from gmnia.options import Options
from gmnia.structure.openings import posts_of
from gmnia.survey.plates import Risk, Weakness

TEES, POSTS = "tees", "web posts"


def opening_risks(line: Line, options: Options, x: np.ndarray) -> list[Risk]:
    beam = line.member.ibeam
    if not beam or not beam.openings:
        return []
    b, risks = BeamSections(line, options), []
    places = {
        TEES: [(opening.x1, opening.x2, tee_finding(b, opening)) for opening in beam.openings],
        POSTS: [(post.x1, post.x2, post_finding(b, post)) for post in posts_of(beam.openings, beam.span)],
    }
    # Short, so that a zone spreads over little more than the openings that fail first.
    reach = np.interp(x, [each.x for each in beam.openings], [0.6 * each.width for each in beam.openings])
    for name, stretches in places.items():
        failure = np.full_like(x, NEVER)
        for x1, x2, found in stretches:
            near = np.abs(x - (x1 + x2) / 2) <= np.maximum((x2 - x1) / 2, reach)
            failure[near] = np.minimum(failure[near], found.alpha_rk or NEVER)
        weakness = Weakness(name, np.zeros_like(x), failure, np.full_like(x, NEVER))
        risks.append(Risk("beam", "opening", 0, x, reach, [0.0, beam.span], [weakness]))
    return risks


def tee_failures(line: Line, options: Options) -> list[str]:
    """What to call it if the tees of each opening yield: whether the shear or the beam's moment uses them up."""
    b = BeamSections(line, options)
    findings = [tee_finding(b, opening) for opening in b.beam.openings]
    axial = [(found.alpha_rk or 0) * found.working["n_tee_kn"] / found.working["n_tee_rk_kn"] for found in findings]
    return ["yielding of the tees at an opening" if n > 0.9 else "Vierendeel bending at an opening" for n in axial]
