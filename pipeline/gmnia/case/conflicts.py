"""Keys that another key overrules or leaves without effect. Each is said, with what was used."""

import re
from collections.abc import Iterator, Sequence

import tomli_w

from gmnia.case.actions import Combination, Load
from gmnia.case.changes import plain_key
from gmnia.case.comparisons import Comparison
from gmnia.case.frame import AT_THE_END, Frame
from gmnia.case.material import Material
from gmnia.case.member import MemberKeys, resolved
from gmnia.case.plates import Stiffener
from gmnia.case.positions import StructureKeys
from gmnia.case.restraints import Restraint
from gmnia.case.truss import Truss
from gmnia.options import PARTIAL_FACTORS, AnalysisOptions, Design, Mesh
from gmnia.steel.annexes import ANNEXES
from gmnia.structure import KNEE_PLATE_REACH, IBeam

# The largest ratio of the flanges' yield stress to the web's.
MOST_HYBRID = 2
# What permanent actions are usually called. It only chooses the factor that a message suggests.
_PERMANENT = re.compile(r"[gd](?![a-z]{2})|dead|perm|self|sw$|sdl$")


def _apart(stiffeners: Sequence[Stiffener], block: str) -> tuple[tuple[Stiffener, ...], list[str]]:
    """Of stiffeners that would fill the same space, keep the last."""
    kept: list[Stiffener] = []
    said = []
    for each in reversed(stiffeners):
        other = next((k for k in kept if abs(k.x - each.x) < (k.thickness + each.thickness) / 2), None)
        if other is None:
            kept.insert(0, each)
        elif other != each:
            said.append(
                f"The {each.thickness:g} mm stiffener at x = {each.x:g} was left out: it overlaps "
                f"the {other.thickness:g} mm one at x = {other.x:g} in {block}.stiffeners."
            )
    return tuple(kept), said


def merge_stiffeners(beam: MemberKeys) -> tuple[MemberKeys, list[str]]:
    kept, said = _apart(beam.stiffeners, beam.NAME)
    return beam.model_copy(update={"stiffeners": kept}), said


def merge_frame_stiffeners(frame: Frame) -> tuple[Frame, list[str]]:
    """The plate at a knee also takes the place of a stiffener right beside it."""
    members, said = {}, list[str]()
    for name, part in zip(("column", "rafter"), frame.parts, strict=False):
        kept, overlapping = _apart(part.keys.stiffeners, f"frame.{name}")
        cut = part.clear[int(part.is_column)]
        reach = KNEE_PLATE_REACH * frame.parts[int(part.is_column)].at_knee.lower_flange.thickness
        beside = [each for each in kept if abs(each.x - cut) < reach]
        said += overlapping + [
            f"The stiffener at x = {each.x:g} in frame.{name}.stiffeners was left out: the knee has its plate at x = {cut:.0f}."
            for each in beside
        ]
        if (kept := tuple(each for each in kept if each not in beside)) != part.keys.stiffeners:
            members[name] = getattr(frame, name).model_copy(update={"stiffeners": kept})
    return frame.model_copy(update=members), said


def _about_end_plates(beam: IBeam, block: str) -> Iterator[str]:
    ends = [end.x for end in beam.ends if end.x != beam.root]
    for each in beam.stiffeners:
        if beam.end_plate and each.x in ends and each.thickness != beam.end_plate.thickness:
            yield (
                f"At x = {each.x:g} the {each.thickness:g} mm stiffener takes the place of "
                f"{block}.end_plate = {beam.end_plate.thickness:g}."
            )


def about_truss(truss: Truss) -> Iterator[str]:
    if truss.eccentricity is None and (e := truss.layout.joint_eccentricity):
        yield (
            f"Braces would overlap, so the joints were given an eccentricity of {e:g} mm, the least that leaves the gap "
            "of EN 1993-1-8. Detail them so, or give truss.eccentricity."
        )
    if truss.posts and not any(brace.is_post for brace in truss.layout.braces()):
        yield "truss.posts is not used, as a Warren truss that hangs from its top chord has diagonals alone."


def about_restraints(restraints: tuple[Restraint, ...]) -> Iterator[str]:
    for restraint in restraints:
        if restraint.kind in ("twist", "fork", "support") and (restraint.height != "shear_centre" or restraint.offset):
            yield (
                f"The {restraint.kind} at x = {restraint.x[0]:g} holds the whole depth, so its height and offset are "
                'not used. To hold one height only, write kind = "lateral".'
            )


def about_combinations(combinations: Sequence[Combination], loads: Sequence[Load], design: Design) -> Iterator[str]:
    if design.deflection_limit and all(each.deflection_limit for each in combinations if each.serviceability):
        yield "design.deflection_limit is not used, as each serviceability combination has a limit of its own."
    ultimate = [each for each in combinations if not each.serviceability]
    for load in loads if combinations else ():
        if any(load.sizes.values()) and not any(each.factor_on(load) for each in ultimate):
            yield f'The action "{load.action}" is in no combination for strength, so the resistance leaves it out.'


def about_unfactored(loads: Sequence[Load]) -> str:
    """Return the warning for loads that name their actions in a case without combinations, with the lines to add."""
    names = {plain_key(load.action): load.action for load in loads if load.action}
    heavy = {plain_key(load.action or "") for load in loads if load.kind == "self_weight"}
    factors = {name: 1.35 if key in heavy or _PERMANENT.match(key) else 1.5 for key, name in names.items()}
    inline = ", ".join(tomli_w.dumps(factors).splitlines())
    return (
        "The loads name their actions, as unfactored loads do, but no combination gives their factors. If they are design "
        "loads already, remove each action. If not, name the action of every load, and add these lines with your own factors:\n"
        f'[[combinations]]\nname = "ULS"\nfactors = {{ {inline} }}'
    )


def about_doubled_loads(structure: StructureKeys | Frame, loads: Sequence[Load]) -> Iterator[str]:
    weights: dict[str, list[str]] = {}
    for i, load in enumerate(loads):
        if load.kind == "self_weight" and load.value >= 1:
            weights.setdefault(plain_key(load.action or ""), []).append(f"loads.{i}")
        if isinstance(structure, Frame) and load.kind == "point" and load.member == "rafters":
            on_the_ridge = abs(load.x - structure.parts[1].length) <= AT_THE_END
            if on_the_ridge and load.value:
                yield (
                    f"loads.{i} acts on both rafters at the ridge, which so carries {2 * load.value:g} kN. "
                    f'If {load.value:g} kN is meant, give member = "left_rafter".'
                )
    for keys in (keys for keys in weights.values() if len(keys) > 1):
        yield f"The steel's weight is counted {len(keys)} times, by {' and '.join(keys)}. Keep one, unless that is meant."


def about_comparisons(comparisons: tuple[Comparison, ...], structure: StructureKeys | Frame) -> Iterator[str]:
    for comparison in comparisons:
        if comparison.moment_knm and not isinstance(structure, MemberKeys):
            yield f'The comparison "{comparison.label}" is not drawn, as a truss or a frame has no peak moment. Give its alpha.'


def about_hybrid(beam: IBeam, block: str) -> Iterator[str]:
    flange = max(plate.steel.fy for plate in (beam.top_flange, beam.lower_flange))
    if flange > MOST_HYBRID * (web := beam.web.steel.fy):
        yield (
            f"The flanges of the {block} are {flange / web:.2g} times as strong as its web, and the formulas of "
            f"EN 1993-1-5 4.3(6) stop at {MOST_HYBRID}, as we recall it (unconfirmed). Choose a stronger web, or rely on a GMNIA."
        )


def about_options(structure: StructureKeys | Frame, mesh: Mesh, design: Design, fy: float) -> Iterator[str]:
    wavy = isinstance(structure, Frame) and any(part.beam.web.wave_length for part in structure.parts)
    if isinstance(structure, MemberKeys) and isinstance(beam := resolved(structure, None), IBeam):
        wavy = beam.web.wave_length is not None
        yield from _about_end_plates(beam, structure.NAME)
    if not wavy and mesh.elements_per_wave != Mesh.model_fields["elements_per_wave"].default:
        yield "mesh.elements_per_wave is not used, as there is no sinusoidal web. Set mesh.refine for a finer mesh."
    for key in PARTIAL_FACTORS:
        if (gamma := getattr(design, key)) < 1:
            yield f"design.{key} = {gamma:g} raises the resistance, which is divided by it. Give 1 or more."
    # SP 16's own design strength of a 235 MPa steel can be 240.
    if design.ry and design.ry > 1.05 * fy:
        yield (
            f"design.ry = {design.ry:g} is above the steel's fy = {fy:g} MPa. "
            "The SP 16 and SP 294 checks use ry all the same: correct it."
        )


def about_annex(design: Design, material: Material) -> Iterator[str]:
    """A key that is given wins. Say so where it is the less cautious."""
    annex = ANNEXES[design.annex or "EN"]
    for key in PARTIAL_FACTORS:
        if 1 <= (given := getattr(design, key)) < (national := getattr(annex, key)):
            yield f"design.{key} = {given:g} is used in place of the {national:g} of annex {design.annex}."
    if annex.strengths == "product" and material.strengths != "product" and material.grade:
        yield f'material.strengths = "eurocode" is used, though annex {design.annex} asks for the product standard.'
    if "strengths" in material.model_fields_set and material.strengths == "product" and not material.grade:
        yield "material.strengths counts only for plates that name a grade, as the material has none."


def about_limits(family: str, analysis: AnalysisOptions) -> Iterator[str]:
    for key, owner in (("drift_limit", "frame"), ("panel_limit", "frame"), ("dent_limit", "truss")):
        if family != owner and getattr(analysis, key) != AnalysisOptions.model_fields[key].default:
            yield f"analysis.{key} is not used, as it is for a {owner}. Set analysis.displacement_limit."
