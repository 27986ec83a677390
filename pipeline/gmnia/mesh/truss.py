"""A Warren truss whose braces are welded into the faces of its chords."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from gmnia.case import Case
from gmnia.case.actions import PointLoad, Udl
from gmnia.case.tubes import Brace, Truss
from gmnia.mesh.girder import Actions, Girder, action_stations
from gmnia.mesh.patches import Patches, Surface, divide, stations
from gmnia.mesh.truss_grading import Grading, grade
from gmnia.mesh.tube import Tube, flat_extent, fold_mask, local_amplitudes, resolves_local_modes, tube_profile
from gmnia.model import Model
from gmnia.shell import unit

CHORDS = ("bottom", "top")


@dataclass(frozen=True)
class Face:
    """The face of a chord that the braces land on."""

    z: float
    feet: list[tuple[float, float]]
    """The stretch of x under each brace."""
    half_widths: list[float]
    """Of each brace's foot."""

    def lines_under(self, brace: int | None = None) -> list[float]:
        """y of the face's mesh lines, all of them or those within a brace's foot."""
        limit = math.inf if brace is None else self.half_widths[brace]
        return sorted({sign * y for y in self.half_widths if y <= limit for sign in (-1, 1)})


def _faces(truss: Truss, braces: list[Brace]) -> dict[str, Face]:
    """Lay out the feet. Edges less than a wall apart share a mesh line, as the strip between would be a sliver."""
    widths = np.array([brace.section.equivalent_box[1] / 2 for brace in braces])
    halves, levels = {}, {}
    for chord in CHORDS:
        z, y, r, t = flat_extent(truss.tube(f"{chord}_chord"), truss.corners == "true")
        halves[chord] = np.where(widths > y - r - 0.75 * t, y - r, widths)
        levels[chord] = z if chord == "bottom" else truss.depth - z
    merge = any(np.ptp(half) < 0.75 * braces[1].section.t for half in halves.values())
    faces = {}
    for chord, z in levels.items():
        feet = [brace.footprint(truss.depth, z, brace.section.equivalent_box[0]) for brace in braces]
        half = np.full_like(widths, halves[chord][1]) if merge else halves[chord]
        faces[chord] = Face(z, [(round(a, 6), round(b, 6)) for a, b in feet], [float(y) for y in half])
    return faces


def _chord(case: Case, patches: Patches, chord: str, face: Face, grading: Grading, across: int) -> Tube:
    truss = case.truss
    assert truss
    name, section = f"{chord} chord", truss.tube(f"{chord}_chord")
    lines = {"top" if chord == "bottom" else "bottom": face.lines_under()}
    profile = tube_profile(section, truss.corners == "true", across, **lines)
    # A chord runs a little past its end brace, and on to the supports and loads that it carries.
    reach = [face.feet[0][0] - section.h / 4, face.feet[-1][1] + section.h / 4]
    carried = [x for r in case.restraints if r.kind != "lateral" or r.height == chord for x in r.x]
    for load in case.loads:
        if isinstance(load, PointLoad | Udl) and load.height == chord:
            carried += [load.x] if isinstance(load, PointLoad) else load.extent(truss.span)
    reach += [*carried, *((0.0, truss.span) if chord == "bottom" else ())]

    def clear(wanted: list[float]) -> list[float]:
        return [x for x in wanted if not any(a < x < b for a, b in face.feet)]

    loaded = [x for x in action_stations(case) if x in carried]
    xs = stations([min(reach), max(reach), *np.ravel(face.feet)], clear(loaded), section.h)
    xs = stations(xs, clear([truss.span / 2]), section.t)  # where a symmetric truss can be halved
    panel, refine = float(np.diff(truss.joints(chord)).max()), case.mesh.refine
    divisions = []
    for x1, x2 in pairwise(xs):
        size = panel / 9 if grading.may_fail(name, x1, x2) else panel / 4
        if resolves_local_modes(case, section):
            size = min(size, max(section.h, section.b) * (0.5 if grading.may_fail(name, x1, x2) else 1.5))
        divisions.append(divide(refine, 1) if (x1, x2) in face.feet else divide(x2 - x1, size / refine))
    rings = [profile.ring(x, 0.0 if chord == "bottom" else truss.depth) for x in xs]
    return Tube(name, section, profile, patches.sweep(rings, profile.walls, divisions))


def _brace(
    case: Case, patches: Patches, number: int, brace: Brace, faces: dict[str, Face], fine: bool, across: int
) -> Tube:
    """The profile's "top" is the wall towards +x. Each end takes the shape of its foot."""
    z, y, _, _ = flat_extent(brace.section, False)
    inner = np.array(faces["bottom"].lines_under(number)[1:-1]) * y / faces["bottom"].half_widths[number]
    profile = tube_profile(brace.section, False, across, list(inner), list(inner))
    order = np.unique(profile.points[:, 0], return_inverse=True)[1]
    ends = []
    for face in faces.values():
        x = np.where(profile.points[:, 1] > 0, face.feet[number][1], face.feet[number][0])
        ends.append(np.column_stack([x, np.array(face.lines_under(number))[order], np.full(len(x), face.z)]))
    length = float(np.linalg.norm(ends[1].mean(0) - ends[0].mean(0)))
    count = 8 if fine else 3
    if fine and resolves_local_modes(case, brace.section):
        count = max(count, divide(length, max(y, z)))
    count = max(divide(count * case.mesh.refine, 1), 2)
    rings = [ends[0] + (ends[1] - ends[0]) * share for share in np.linspace(0, 1, count + 1)]
    for ring in rings[1:-1]:
        ring[:, 1] = profile.points[:, 0]
    walls = list(profile.walls)
    for side in ("left", "right"):  # these stand on the chord's elements along x
        wall = profile.faces[side][0]
        walls[wall] = replace(walls[wall], divisions=divide(case.mesh.refine, 1))
    return Tube(brace.name, brace.section, profile, patches.sweep(rings, walls, [1] * count))


def _apply_actions(case: Case, truss: Truss, surface: Surface, chords: dict[str, Girder]) -> None:
    def brace_both(x_bottom: float, x_top: float) -> None:
        chords["bottom"].hold_laterally(x_bottom, "centroid")
        chords["top"].hold_laterally(x_top, "centroid")

    bottom = chords["bottom"]
    for x, end in ((0.0, 0), (truss.span, -1)):
        bottom.hold_vertically(x)
        brace_both(truss.joints("bottom")[end], truss.joints("top")[end])
    bottom.hold_lengthwise(0.0)
    for restraint in case.restraints:
        for x in restraint.x:
            if restraint.kind == "lateral":
                chords[restraint.height].hold_laterally(x, "centroid", restraint.offset)
            else:
                brace_both(x, x)
            if restraint.kind == "support":
                bottom.hold_vertically(x)
    if truss.planar:  # on the plane of symmetry alone, so that the walls stay free to expand
        bottom.actions.held[np.abs(surface.nodes[:, 1]) < 1e-4, 1] = True
    for load in case.loads:
        assert isinstance(load, PointLoad | Udl)
        chords[load.height].load_transversely(load, truss.span, "centroid")


def truss_model(case: Case) -> Model:
    truss = case.truss
    assert truss
    braces, patches = truss.braces(), Patches()
    faces, grading = _faces(truss, braces), grade(case, braces)
    sections = {key: truss.tube(key) for key in truss.SECTIONS}
    local = any(resolves_local_modes(case, section) for section in sections.values())
    across = divide(case.mesh.refine * (2 if local else 1), 1)
    chords = [_chord(case, patches, chord, faces[chord], grading, across) for chord in CHORDS]
    webs = [_brace(case, patches, i, b, faces, grading.may_fail(b.name, 0, 0), across) for i, b in enumerate(braces)]
    surface, tubes = patches.mesh(), chords + webs

    actions = Actions.on(surface.nodes)
    girders = {
        name: tube.girder(surface, z, actions) for name, tube, z in zip(CHORDS, chords, (0.0, truss.depth), strict=True)
    }
    _apply_actions(case, truss, surface, girders)

    struts = []
    for chord, tube in zip(CHORDS, chords, strict=True):
        lines, feet = girders[chord].top.stations, np.array(faces[chord].feet)
        middle, margin = (lines[:-1, None] + lines[1:, None]) / 2, tube.section.h / 2
        in_joint = np.any((middle > feet[:, 0] - margin) & (middle < feet[:, 1] + margin), axis=1)
        struts.append(tube.strut(case, surface, np.array([1.0, 0, 0]), in_joint))
    for brace, tube in zip(braces, webs, strict=True):
        in_joint = np.isin(np.arange(len(tube.patches)), (0, len(tube.patches) - 1))
        struts.append(
            tube.strut(case, surface, unit(np.array([brace.x_top - brace.x_bottom, 0, truss.depth])), in_joint)
        )
    ties = [tie for tube, strut in zip(tubes, struts, strict=True) for tie in tube.shape_ties(surface, strut.axis)]
    moved = abs(braces[1].x_bottom - truss.joints("bottom")[0])
    return Model(
        nodes=surface.nodes,
        shells=surface.shells,
        thickness=surface.thickness,
        local_amplitude=local_amplitudes(surface, tubes),
        held=actions.held,
        ties=actions.ties,
        load=actions.load,
        struts=struts,
        members=[strut.slices for strut in struts],
        folds=fold_mask(surface, tubes),
        shape_ties=ties,
        length=truss.span,
        mirror_axes=(1,),
        markers=actions.markers,
        notes=[f"The first diagonal meets the bottom chord's axis {moved:.1f} mm from the post's, clear of the post."],
    )
