"""How and where a member failed, read from what moved and what yielded as it reached its limit."""

import numpy as np

from gmnia.analysis.gmnia import Path
from gmnia.analysis.modes import measure, plate_bending
from gmnia.analysis.strain import averaged
from gmnia.model import IN_PLANE, LATERAL_TORSIONAL, OUT_OF_PLANE, CompressionPart, Model, Panel
from gmnia.results.findings import Failure, Family
from gmnia.steel.materials import Steel

_OF_WEBS: dict[str | None, Family] = {"patch": "patch", "shear": "shear"}
# A flange has yielded right across at this share of f_y. It is less than 1, as one tip unloads when the flange swings.
_YIELDED_ACROSS = 0.9
# It stays in line if it moves sideways by less than this share of the largest movement.
_IN_LINE = 0.05


def part_of(model: Model, shell: int) -> tuple[CompressionPart, int] | None:
    """The compression part that a shell is in, and the number of its slice."""
    for part in model.compression_parts:
        if len(rows := np.argwhere(part.slices == shell)):
            return part, int(rows[0, 0])
    return None


def _last_step(path: Path) -> tuple[np.ndarray, np.ndarray]:
    """The displacements and the strains that the step into collapse added."""
    assert path.limit
    if path.lost_in is not None:
        return path.lost_in, np.zeros_like(path.failure_state.mean_strain)
    i = min(path.limit.index - path.limit.is_interpolated, len(path.increments) - 1)
    after, before = path.increments[i], path.increments[i - 1]
    if i == 0:
        return after.displacement, after.mean_strain
    return after.displacement - before.displacement, after.mean_strain - before.mean_strain


def _moves_most(model: Model, moved: np.ndarray) -> int:
    return int(np.argmax(np.linalg.norm(moved, axis=1)[model.shells].mean(axis=1)))


def failing_shell(model: Model, path: Path) -> int:
    moved, strained = _last_step(path)
    if strained.max() > 0:
        return averaged(model, strained).shell
    return _moves_most(model, moved)


def _growing_buckle(model: Model, path: Path, moved: np.ndarray, shell: int) -> Panel | None:
    """The panel by the failure whose buckles grow most, if they have come to matter and still grow."""
    if model.owner is not None and model.station is not None:
        is_far = np.abs(model.station - model.station[shell]) > model.gauge_length  # never in a knee, which has no x
        near = (model.owner == model.owner[shell]) & ~is_far
    else:
        middles = model.nodes[model.shells].mean(axis=1) * ((1, 0, 0) if model.open_section else 1)
        near = np.linalg.norm(middles - middles[shell], axis=1) < model.gauge_length
    bent = plate_bending(model, np.stack([path.failure_state.displacement, moved]))
    found, most = None, 0.0
    for panel, amplitude in path.variant.watched_buckles(model):
        nodes = np.unique(model.shells[panel.shells[near[panel.shells]]])
        # A plate may also distort in its own plane, as beside an opening, which is no buckle.
        depth, growth = np.linalg.norm(bent * np.abs(panel.shape).any(axis=0), axis=2)
        if len(nodes) and depth[nodes].max() > abs(amplitude) and growth[nodes].max() > most:
            found, most = panel, growth[nodes].max()
    return found


def _only_yields(model: Model, path: Path) -> bool:
    """Whether it moves sideways and twists by its loads alone, as it does where nothing can bow that way.

    Any load may twist a lopsided section, which must then have ended far below its critical load.
    """
    mode, limit = path.variant.mode, path.limit
    cannot_bow = all(bay.in_plane and IN_PLANE not in model.modes.twisting for bay in model.bows)
    if not model.modes.is_lopsided or limit is None:
        return cannot_bow
    return (mode is None or limit.alpha < mode.alpha / 4) and (cannot_bow or limit.criterion != "peak")


def _is_at_a_hinge(model: Model, path: Path, moved: np.ndarray) -> bool:
    """Whether a flange has yielded right across in tension, while all that is compressed stays in line.

    The yielded flange has no stiffness left, so it may swing under a slab. The section is spent, and has not buckled.
    """
    has_yielded, sway = False, 0.0
    for flange in (part for part in model.compression_parts if part.kind == "flange"):
        along = flange.axis @ path.failure_state.tensors[flange.slices, 1] @ flange.axis
        stress = np.average(along, axis=1, weights=model.points.area[flange.slices].sum(axis=2))
        sideways = np.mean(moved[model.shells[flange.slices]] @ model.modes.sideways, axis=(1, 2))
        has_yielded |= stress.max() > _YIELDED_ACROSS * flange.fy
        sway = max(sway, np.abs(sideways[stress < 0]).max(initial=0.0))
    return bool(has_yielded and sway < _IN_LINE * np.abs(moved).max())


def _yielding(model: Model, steel: Steel, static: np.ndarray, shell: int) -> tuple[str, str]:
    """Return the first-order stress that is largest in the shell, by its kind, and the words for yielding under it."""
    found = part_of(model, shell)
    points = model.points[np.array([shell])]
    beside = [
        part for part in model.compression_parts if model.owner is not None and part.name.endswith(model.owner[shell])
    ]
    axis = found[0].axis if found else beside[0].axis if beside else np.array([1.0, 0, 0])
    stress = points.membrane_stress(static, steel.E, steel.nu)[0].mean(axis=0)
    along = points.along(axis)[0].mean(axis=0)
    across = np.cross(points.normal[0].mean(axis=0), along)
    direct, transverse, shear = along @ stress @ along, across @ stress @ across, along @ stress @ across
    name = found[0].name if found else "web"
    if np.sqrt(3) * abs(shear) > max(abs(direct), abs(transverse)):
        return "shear", f"yielding of the {name} in shear"
    if abs(transverse) > abs(direct):
        kind = "crushing" if transverse < 0 else "yielding"
        return kind, f"{kind} of the {name} under the load"
    kind = "tension" if direct > 0 else "compression"
    return kind, f"yielding of the {name} in {kind}"


def _without_members(model: Model, path: Path) -> Failure:
    """All that can be told is what ended the run, and whether the steel had yielded."""
    assert path.limit
    shell, criterion = failing_shell(model, path), path.limit.criterion
    if criterion == "displacement_limit":
        mode, shell = "excessive deflection", _moves_most(model, path.failure_state.displacement)
    elif criterion == "strain_limit":
        mode = "yielding"
    else:
        mode = "collapse after yielding" if path.failure_state.plastic_strain.any() else "elastic buckling"
    x, y, z = np.rint(model.points.position[shell].mean(axis=0)) + 0.0
    return Failure(mode=mode, x_mm=x, y_mm=y, z_mm=z, place=model.place_of(shell), family=None)


def describe(model: Model, steel: Steel, static: np.ndarray, path: Path) -> Failure:
    assert path.limit
    if not model.members:
        return _without_members(model, path)
    if path.limit.criterion == "deformation_limit":
        gauge = max(model.gauges, key=lambda gauge: round(gauge.reading(path.failure_state.displacement), 4))
        z = model.nodes[gauge.nodes, 2].mean()
        place = gauge.place or f"x = {round(gauge.x)} mm"
        return Failure(mode=gauge.failure, x_mm=round(gauge.x), z_mm=round(z), place=place, family=None)
    moved, shell = _last_step(path)[0], failing_shell(model, path)
    found = part_of(model, shell)
    bent, sway, twist = (size[0] for size in measure(model, moved[None]))
    sideways, in_plane = sway[1] + twist, sway[0] + sway[2]
    stress, yielding = _yielding(model, steel, static, shell)
    compressed = stress == "compression"
    family: Family | None = None
    bowed = [bay for bay in model.bows if found and bay.member == (found[0].member or found[0].name) and bay.amplitude]
    panel = _growing_buckle(model, path, moved, shell)
    named = [region.failure for region in model.regions if shell in region.shells]
    at_peak = path.limit.criterion == "peak" or path.lost_in is not None
    only_yields, words = _only_yields(model, path), model.modes.failures
    swings = model.open_section and sideways > max(0.5 * in_plane, 3 * bent)
    has_twisted = path.variant.bow_has_doubled(path.failure_state.displacement, LATERAL_TORSIONAL)
    twists_by_its_loads = only_yields and model.modes.is_lopsided
    is_at_a_hinge = model.open_section and not twists_by_its_loads and _is_at_a_hinge(model, path, moved)
    if path.limit.criterion == "displacement_limit":
        mode = "excessive sideways movement" if sideways > in_plane else "excessive deflection"
        shell = _moves_most(model, path.failure_state.displacement)
    elif path.limit.criterion == "strain_limit" and named:
        mode = named[0]
    elif swings and is_at_a_hinge:
        mode = yielding
    elif swings and only_yields and not model.sway and not path.bifurcations:
        mode = "yielding in torsion" if twist > sway[1] else "yielding in sideways bending"
    elif swings:
        # A flange's buckles twist a column a little too.
        least = 0.3 if path.variant.mode and path.variant.mode.kind == OUT_OF_PLANE else 0.01
        family = "lateral_torsional" if twist > least * sway[1] else "flexural"
        mode = words[OUT_OF_PLANE if family == "flexural" else LATERAL_TORSIONAL]
    elif path.lost_in is not None and bent > sideways + in_plane:
        mode = "local buckling"
    elif panel and (at_peak or not named):
        mode, family = panel.failure, _OF_WEBS.get(panel.action)
    elif has_twisted and is_at_a_hinge:
        mode = yielding
    elif has_twisted and not twists_by_its_loads:  # its last step may be mostly downward, as it sags
        mode, family = words[LATERAL_TORSIONAL], "lateral_torsional"
    elif found and len(model.members) > 1 and found[0].in_joint[found[1]] and not (at_peak and compressed):
        mode = f"yielding of the {found[0].name} at a joint"
    elif found and not model.open_section and bowed and compressed and at_peak:
        grown = max(bowed, key=lambda bay: bay.bend_in(moved))
        mode = f"flexural buckling of the {grown.member} {'in' if grown.in_plane else 'out of'} plane"
        family = "flexural"
    elif at_peak and model.sway and abs(model.sway.bow_in(moved)) > 0.5 * np.abs(moved).max():
        mode = "sway of the frame"
    elif at_peak and any(bay.in_plane and bay.loss > 0.05 for bay in model.bows) and model.open_section:
        mode, family = words[IN_PLANE], "flexural"
    else:
        mode = named[0] if named else yielding
        has_a_web = model.open_section or len(model.members) == 1  # a truss's joints keep their formulas
        family = "patch" if stress == "crushing" and has_a_web and not named else None
    if family == "lateral_torsional" and not model.modes.twists_by_a_curve:
        family = None
    x, _, z = model.nodes[model.shells[shell]].mean(axis=0)
    return Failure(mode=mode, x_mm=round(x), z_mm=round(z), place=model.place_of(shell), family=family)
