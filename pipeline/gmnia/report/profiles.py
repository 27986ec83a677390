"""A section of walls in the report: its properties, its drawing and its words."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from gmnia.report.elevation import arrow
from gmnia.report.style import BLUE, GREY, INK, RED, STEEL
from gmnia.report.symbols import number as n
from gmnia.steel.profile import Profile
from gmnia.steel.wall_resistance import plastic_modulus
from gmnia.structure import WalledMember

_TURN = np.linspace(0, np.pi / 2, 9)


def properties_of(profile: Profile) -> dict[str, float]:
    """By symbol, in mm. Inclined principal axes have their own second moments, and no modulus about y."""
    c = profile.constants
    found = {"A": c.area, "I_y": c.I_y, "I_z": c.I_z, "I_t": c.I_t} | ({"I_w": c.I_w} if profile.warps else {})
    if _inclination(profile):
        return found | dict(zip(("I_u", "I_v"), c.principal_inertias, strict=True))
    return found | {"W_el,y": c.I_y / np.abs(profile.extent[1] - c.z_c).max(), "W_pl,y": plastic_modulus(c, c.z)}


def _inclination(profile: Profile) -> float:
    """Return the angle from y to the major axis in degrees, or 0 if the principal axes are y and z."""
    along_y, along_z = profile.constants.principal_axes[0]
    return round(math.degrees(math.atan2(-along_y, along_z)), 6) if min(abs(along_y), abs(along_z)) > 1e-9 else 0.0


def _outlines(profile: Profile) -> Iterator[np.ndarray]:
    """Yield y and z round each strip and each root."""
    corners = profile.faces[:2].reshape(2, -1, 4)[..., [0, 1, 3, 2]]
    yield from corners.swapaxes(0, 1)
    for root in (each for each in profile.fillets if each.radius and each.area > 0):
        towards = np.sign(np.subtract((root.y, root.z), root.node))[:, None]
        corner = np.array([[root.y], [root.z]]) - 0.223 * root.radius * towards
        arc = np.array([1 - np.cos(_TURN), 1 - np.sin(_TURN)])
        yield corner + towards * root.radius * np.column_stack([(0, 0), arc])


def beyond_its_steel(profile: Profile) -> float:
    """Return how far the shear centre lies above or below the section, as a hat's does."""
    return max(profile.extent[1, 0], -profile.extent[1, 1], 0.0)


def draw_profile(axes: Axes, profile: Profile, gap: float) -> None:
    """It is centred on y = 0, and stands on z = 0."""
    origin = np.array([profile.extent[0].mean(), profile.extent[1, 0]])
    outlines = [outline - origin[:, None] for outline in _outlines(profile)]
    for colour, width in ((INK, 1.3), (STEEL, 0.1)):  # the second covers the lines between the strips
        for outline in outlines:
            axes.fill(*outline, facecolor=colour, edgecolor=colour, linewidth=width)
    marks = (("centroid", "+", BLUE), ("shear_centre", "x", RED), ("top", "v", INK), ("bottom", "^", INK))
    for name, marker, colour in marks:
        look: dict[str, Any] = {
            "marker": marker,
            "color": colour,
            "markersize": 5 if colour != INK else 3.5,
            "linestyle": "",
        }
        axes.plot(*(profile.points[name] - origin), label=name.replace("_", " "), clip_on=False, **look)
    h, b = profile.h, profile.b
    left = min(-b / 2, profile.points["shear_centre"][0] - origin[0]) - gap
    arrow(axes, (left, 0), (left, h), GREY, "<->")
    axes.text(left, h / 2, n(round(h)), rotation=90, ha="right", va="center", size=7.5)
    arrow(axes, (-b / 2, h + gap), (b / 2, h + gap), GREY, "<->")
    axes.text(0, h + 1.2 * gap, n(round(b)), ha="center", va="bottom", size=7.5)
    walls = ", ".join(dict.fromkeys(f"{wall.thickness:.3g}" for wall in profile.plates))
    axes.text(
        0,
        -gap / 2,
        f"walls {walls}" + f", inner radius {profile.radius:g}" * bool(profile.radius),
        ha="center",
        va="top",
        size=7.5,
    )
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=7, title="y to the right, z up", title_fontsize=7)


def about_profile(shape: WalledMember) -> Iterator[str]:
    profile = shape.section
    (y_c, z_c), (y_s, z_s), foot = (profile.points[name] for name in ("centroid", "shear_centre", "bottom"))
    if math.hypot(y_c - y_s, z_c - z_s) > 0.05:
        places = (
            f"{n(round(y, 1) + 0)} mm along y and {n(round(z - foot[1], 1) + 0)} mm up"
            for y, z in ((y_c, z_c), (y_s, z_s))
        )
        yield "From the foot of the web, the centroid lies {}, and the shear centre {}.".format(*places)
    if angle := _inclination(profile):
        yield f"The major axis u is turned by {abs(angle):.3g} degrees from y, {'anticlockwise' if angle > 0 else 'clockwise'} as drawn."
    for thickness in sorted({plate.thickness for _, plate in shape.diaphragms}):
        places = (n(x) for x, plate in shape.diaphragms if plate.thickness == thickness)
        yield f"Diaphragms, {n(thickness)} mm thick, at x = {', '.join(places)} mm."
