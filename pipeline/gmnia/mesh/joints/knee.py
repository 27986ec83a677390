"""The knee of a frame: a panel between the end plates of a column and a rafter, with their outer flanges run on round it.

Its nodes follow from those on the two end plates, so it needs no mesher.
"""

import math
from dataclasses import dataclass

import numpy as np

from gmnia import structure
from gmnia.mesh.builder import ModelBuilder
from gmnia.mesh.details.corrugation import half_width
from gmnia.mesh.member import MemberMesh
from gmnia.mesh.plate import Plate, X, Y, Z, combine, difference
from gmnia.mesh.surface import Numbers, Surface, surface_of
from gmnia.model import Gauge, Panel, Region
from gmnia.shells import LinearForm
from gmnia.steel.deformations import yield_distortion
from gmnia.steel.imperfections import OUTSTAND_TWIST, panel_imperfection
from gmnia.steel.section import TOP_FLANGE, WEB
from gmnia.structure import KNEE_PLATE_REACH, FrameLayout, Member, Moment, PointLoad
from gmnia.structure.loads import load_between

# Not the number of any member's web, so that the panel stops at the end plates' faces.
_BUTTING = 99


def knee_end(member: Member) -> float:
    return member.length if member.is_column else 0.0


def _outer_flange(member: Member) -> structure.Plate:
    return member.beam.shape_at(knee_end(member)).top_flange


def first_row(member: Member) -> float:
    """Return the length of the shells beside the knee. Their bricks stop at its plate's face, so short ones would fold over."""
    return KNEE_PLATE_REACH * member.beam.transverse_stiffeners[knee_end(member)].thickness


def _flare(mesh: MemberMesh, frame: FrameLayout) -> None:
    """Over its first row of shells, the narrower of two flanges flares to the other's width, as an end plate does."""
    member, (x, y, z) = mesh.member, mesh.surface.nodes.T
    column, rafter = frame.clear_shapes[:2]
    ends = column.section(column.span), rafter.section(0.0)
    outer, inner = max(float(end.b_top) for end in ends), max(float(end.b_bottom) for end in ends)
    half, up = half_width(member.beam, x, z)
    near = np.clip(1 - np.abs(x - knee_end(member)) / np.diff(mesh.lines)[-1 if member.is_column else 0], 0, 1)
    y *= 1 + ((inner + up * (outer - inner)) / 2 / half - 1) * near


def _deepen_the_lowest_row(mesh: MemberMesh, frame: FrameLayout) -> None:
    """A rafter's web stops at the column's inner flange, which is askew to it. A thin row would fold over there."""
    rafter, (x, _, z) = mesh.member, mesh.surface.nodes.T
    column = frame.clear_shapes[0]
    foot, middle, head, _, above = np.unique(z[np.abs(x) < 1e-3].round(4))[:5]
    askew = column.shape_at(column.span).lower_flange.thickness / 2 * abs(rafter.along[1])
    wanted = min(rafter.beam.shape_at(0.0).lower_flange.thickness + 4 * askew, 0.6 * (above - foot))
    lift = np.interp(z, (foot, middle, head, above), (0, 0.5, 1, 0)) * np.clip(1 - x / first_row(rafter), 0, 1)
    z += max(wanted - (head - foot), 0) * lift


def fit_to_the_knee(mesh: MemberMesh, frame: FrameLayout) -> None:
    """Move the nodes at a member's end, so that they meet those of the other member."""
    _flare(mesh, frame)
    if not mesh.member.is_column:
        _deepen_the_lowest_row(mesh, frame)


def _at_the_knee(mesh: MemberMesh, role: str, axis: int) -> np.ndarray:
    """Return the nodes across the end of a member's web or flange, in their order along one of its own axes."""
    nodes = mesh.nodes_of(mesh.shells_of(role))
    nodes = nodes[np.abs(mesh.x[nodes] - knee_end(mesh.member)) < 1e-3]
    return nodes[np.argsort(mesh.surface.nodes[nodes, axis])]


def _even(count: int, own: Member, other: Member, side: float) -> np.ndarray:
    """Return shares of an outer side, evenly spaced between the faces of the plates at its ends."""
    before, after = other.beam.transverse_stiffeners[knee_end(other)].thickness, _outer_flange(own).thickness
    return np.array([0.0, *np.linspace(before / 2 / side, 1 - after / 2 / side, count)[1:-1], 1.0])


@dataclass(frozen=True)
class Knee:
    name: str
    plates: list[structure.Plate]
    """The column's outer flange, the rafter's, and the panel."""
    surfaces: list[Surface]
    """One for each of those plates."""
    bulge: np.ndarray
    """For each node of the panel, how far a buckle of 1 mm moves it."""
    rows: int
    """The number of shells along the column's end."""
    sides: tuple[float, float]


def knee_between(name: str, frame: FrameLayout, meshes: list[MemberMesh], placed: list[Surface]) -> Knee:
    """The meshes are those of its column and its rafter, and `placed` are their surfaces in the frame's axes."""
    column, rafter = (mesh.member for mesh in meshes)
    webs = [own.nodes[_at_the_knee(mesh, WEB, Z)] for mesh, own in zip(meshes, placed, strict=True)]
    inner, a, b = webs[0][0], webs[0][-1], webs[1][-1]
    x, z = frame.knee[2]
    outer = np.array([frame.span - x if column.origin[0] > frame.span / 2 else x, 0, z])
    s, t = (np.linalg.norm(web - inner, axis=1) / math.dist(web[-1], inner) for web in webs)
    # The members' rows even out towards the outer corner, where a thin one would fold over between the two flanges.
    far_s = _even(len(s), column, rafter, math.dist(outer, b))
    far_t = _even(len(t), rafter, column, math.dist(outer, a))
    s, t = s[:, None] + np.outer(far_s - s, t), t + np.outer(s, far_t - t)
    panel = inner + np.stack([s, t, s * t], axis=-1) @ [a - inner, b - inner, outer - a - b + inner]
    across = meshes[0].surface.nodes[_at_the_knee(meshes[0], TOP_FLANGE, Y)] * (0, 1, 0)
    grids = panel[-1][:, None] + across, panel[:, -1][:, None] + across, panel
    plates = [_outer_flange(column), _outer_flange(rafter), frame.knee_panel]
    surfaces = [surface_of(grid, plate.thickness) for grid, plate in zip(grids, plates, strict=True)]
    shares = surface_of(np.dstack([s, t, 0 * s]), 0.0).nodes[:, :2]
    bulge = np.sin(np.pi * shares).prod(axis=1)
    return Knee(name, plates, surfaces, bulge, len(s) // 2, (math.dist(a, inner), math.dist(b, inner)))


@dataclass(frozen=True)
class _Rim:
    """The nodes round a knee's panel, through which the points within the knee are held and loaded."""

    numbers: np.ndarray
    points: np.ndarray

    def nearest(self, point: np.ndarray) -> int:
        return int(np.argmin(np.linalg.norm(self.points - point, axis=1)))

    def _form(self, weights: np.ndarray) -> LinearForm:
        """Return the form that has a row of weights for each node. A node that two plates share is listed twice."""
        return combine(*({(int(self.numbers[i]), axis): weights[i, axis]} for i, axis in np.argwhere(weights).tolist()))

    def lateral(self, point: np.ndarray) -> LinearForm:
        """A point moves with the nearest node, on a lever that turns with the whole panel."""
        root, spread = self.nearest(point), np.linspace(0, len(self.points) - 1, 6).astype(int)
        arms, weights = self.points[spread] - self.points[spread].mean(axis=0), np.zeros_like(self.points)
        weights[spread, Y] = np.linalg.lstsq(arms[:, ::2].T, (point - self.points[root])[::2], rcond=None)[0]
        weights[root, Y] += 1
        return self._form(weights)

    def twist(self, top: np.ndarray, bottom: np.ndarray) -> LinearForm:
        ends, weights = [self.nearest(top), self.nearest(bottom)], np.zeros_like(self.points)
        weights[ends, Y] = np.array([1, -1]) / math.dist(*self.points[ends])
        return self._form(weights)

    def towards(self, point: np.ndarray, direction: np.ndarray) -> LinearForm:
        """Return a point's movement in the frame's plane, as the rim moves and turns on average."""
        centre = self.points.mean(axis=0)
        arms, moment = self.points - centre, np.cross(point - centre, direction)
        return self._form(direction / len(arms) + np.cross(moment, arms) / np.sum(arms**2))


def _attach(model: ModelBuilder, rim: _Rim, member: Member, planar: bool) -> None:
    """Apply the loads and the restraints that a whole member has within the knee."""
    x1, x2 = (member.clear[1] + 1e-6, member.length) if member.is_column else (0.0, member.clear[0] - 1e-6)

    def point(x: float, height: str, offset: float = 0.0) -> np.ndarray:
        return np.insert(member.point(x, member.shape.level(height, x) + offset), 1, 0.0)

    def twist(x: float) -> LinearForm:
        return rim.twist(point(x, "top"), point(x, "bottom"))

    for load in filter(None, (load_between(each, x1, x2) for each in member.loads if x2 > x1)):
        if isinstance(load, Moment):  # two opposite forces, 1 mm apart
            above, below = (rim.towards(point(x1, "centroid", z), member.turn[:, X]) for z in (0.5, -0.5))
            model.push(difference(above, below), load.value, load.held)
            continue
        force = np.insert(member.force_of(load), 1, 0.0)
        for x, size in [(load.x, 1.0)] if isinstance(load, PointLoad) else load.as_two_points():
            model.push(rim.towards(point(x1 + x, load.height, load.offset), force), size, load.held)
    for hold in (hold for hold in member.restraints if x1 <= hold.x <= x2):
        moved = twist(hold.x) if hold.movement == "twist" else rim.lateral(point(hold.x, hold.height, hold.offset))
        model.hold(moved, hold.stiffness)
    for deck in () if planar else member.decks:
        start, end = max(deck.x1, x1), min(deck.x2, x2)
        if (length := end - start) > 1:
            one, other = (rim.lateral(point(x, deck.height, deck.offset)) for x in (start, end))
            model.hold(one, deck.lateral * length / 2, "deck")
            model.hold(other, deck.lateral * length / 2, "deck")
            model.hold(difference(one, other), deck.shear / length, "deck")
            model.hold(twist((start + end) / 2), deck.twist * length, "deck")
    if planar:
        model.hold({(int(rim.numbers[rim.nearest(point((x1 + x2) / 2, "top"))]), Y): 1.0})


def _distortion(model: ModelBuilder, knee: Knee, rim: np.ndarray) -> Gauge:
    """Measure the panel's mean shear strain, as an integral of the displacements round its rim. No rotation shows in it."""
    rim = np.unique(rim)
    x, z = (model.nodes[rim, ::2] - model.nodes[rim, ::2].mean(axis=0)).T
    order = np.argsort(np.arctan2(z, x))
    dx, dz = ((np.roll(along[order], -1) - np.roll(along[order], 1)) / 2 for along in (x, z))
    limit = model.options.analysis.panel_limit * yield_distortion(knee.plates[2].steel)
    weights = np.column_stack([-dx, 0 * dx, dz]) / (x[order] @ dz * limit)
    return Gauge(
        "shear distortion of the knee's panel", float(model.nodes[rim, X].mean()), rim[order], weights, knee.name
    )


def add_knee(
    model: ModelBuilder, knee: Knee, numbers: list[Numbers], members: list[Member], planar: bool, may_fail: bool
) -> None:
    """`numbers` are those of its three surfaces. A panel that may fail gets two layers."""
    shells, panel = np.concatenate([each.shells for each in numbers]), numbers[2].shells
    moved, amplitude = numbers[2].nodes[knee.bulge > 1e-9], float(panel_imperfection(*knee.sides))
    nodes = np.concatenate([each.nodes for each in numbers])
    rim = nodes[(np.abs(model.nodes[nodes, Y]) < 1e-6) & ~np.isin(nodes, moved)]
    for plate, own in zip(knee.plates, numbers, strict=True):
        model.give_steel(own.shells, plate.steel)
    model.local_amplitude[shells] = OUTSTAND_TWIST * model.nodes[nodes, Y].max()
    model.local_amplitude[panel], model.butting[panel], model.layered[panel] = amplitude, _BUTTING, may_fail
    model.fine[shells] = model.folds[rim] = True
    model.members.append([shells])
    model.gauge_length = min(model.gauge_length, *knee.sides)
    web = Plate(model.nodes, model.shells[panel.reshape(knee.rows, -1)])
    model.rigid_sections += web.kept_straight(Y, web.rows()[1:-1])
    name, failure = f"panel of the {knee.name}", "shear buckling of the knee's panel"
    shape = np.outer(knee.bulge[knee.bulge > 1e-9], (0, 1, 0))
    model.panels.append(Panel(name, failure, (0.0, knee.sides[0]), panel, moved, shape, amplitude))
    model.regions += [Region("yielding of the knee's panel in shear", panel), Region("yielding of the knee", shells)]
    model.gauges.append(_distortion(model, knee, rim))
    for member in members:
        _attach(model, _Rim(rim, model.nodes[rim]), member, planar)
