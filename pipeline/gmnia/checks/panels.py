"""A beam's transverse stiffeners, and the web panels between those that are rigid."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from gmnia.steel.webs import one_sided_inertia, rigid_spacing, stiffener_inertia
from gmnia.structure import IBeam, Stiffener


@dataclass(frozen=True)
class TransverseStiffener:
    """A stiffener that reaches from flange to flange, or an end plate."""

    x: float
    thickness: float
    width: float
    """Overall, as if it were on both sides."""
    h_w: float
    rigid_from: float
    """The least panel length for which it is rigid."""
    fy: float
    sides: int = 2

    @property
    def is_stiff(self) -> bool:
        """Whether it is rigid for a long panel, and so holds the web straight."""
        return self.rigid_from < np.inf


@dataclass(frozen=True)
class WebPanel:
    x1: float
    x2: float
    closed: bool
    """Whether a rigid stiffener, or a built-in end, bounds it at both ends."""
    a: float
    """The length to count on: none shorter than its stiffeners are rigid for."""


class Panels:
    def __init__(self, beam: IBeam, support_bearing: float) -> None:
        self.beam, self._bearing = beam, support_bearing
        self.stiffeners = self._stiffeners()
        self.end_posts = {end: self.stiffener_at_support(end) for end in (0.0, beam.span)}
        inner = [
            stiffener
            for stiffener in self.stiffeners
            if stiffener not in self.end_posts.values() and 0 < stiffener.x < beam.span
        ]
        self.rigid = self._rigid(inner)
        self.flexible = [stiffener for stiffener in inner if stiffener not in self.rigid]
        self.all = self._panels()

    def _stiffeners(self) -> list[TransverseStiffener]:
        beam = self.beam
        stiffeners = []
        for x, plate in beam.transverse_stiffeners.items():
            s, thickness, fy = beam.section(x), plate.thickness, plate.steel.fy
            width, h_w = float(min(s.b_top, s.b_bottom)), float(s.h_w)
            flat, sides = (plate.width, plate.sides) if isinstance(plate, Stiffener) else (None, 2)
            width = min(2 * flat + s.t_w, width) if flat else width
            if sides == 2:
                inertia = stiffener_inertia(width, thickness, s.t_w, fy)
            else:
                inertia = one_sided_inertia((width - s.t_w) / 2, thickness, s.t_w, fy, beam.shape_at(x).web.steel.fy)
            rigid_from = rigid_spacing(inertia, h_w, s.t_w)
            stiffeners.append(TransverseStiffener(x, thickness, width, h_w, rigid_from, fy, sides))
        return stiffeners

    def _rigid(self, stiffeners: list[TransverseStiffener]) -> list[TransverseStiffener]:
        """EN 1993-1-5 9.3.3(3), each for the longer panel beside it. The weakest goes first, which helps the rest."""
        stiffeners = list(stiffeners)
        while stiffeners:
            lengths = np.diff([0.0, *(stiffener.x for stiffener in stiffeners), self.beam.span])
            lack = np.array([stiffener.rigid_from for stiffener in stiffeners]) / np.maximum(lengths[:-1], lengths[1:])
            if lack.max() <= 1:
                break
            del stiffeners[int(np.argmax(lack))]
        return stiffeners

    def _panels(self) -> list[WebPanel]:
        def least_length(end: float) -> float:
            post = self.end_posts[end]
            return 0.0 if self.is_built_in(end) else post.rigid_from if post else np.inf

        span = self.beam.span
        edges = [
            (0.0, least_length(0.0)),
            *((stiffener.x, stiffener.rigid_from) for stiffener in self.rigid),
            (span, least_length(span)),
        ]
        return [
            WebPanel(x1, x2, max(a1, a2) < np.inf, max(x2 - x1, *(a for a in (a1, a2, 0.0) if a < np.inf)))
            for (x1, a1), (x2, a2) in pairwise(edges)
        ]

    def is_built_in(self, x: float) -> bool:
        return x in self.beam.built_in

    def index(self, x: np.ndarray | float) -> np.ndarray:
        return np.searchsorted([stiffener.x for stiffener in self.rigid], x)

    def stiffener_near(self, x: float, reach: float) -> TransverseStiffener | None:
        nearest = min(self.stiffeners, key=lambda stiffener: abs(stiffener.x - x), default=None)
        return nearest if nearest and abs(nearest.x - x) <= reach + nearest.thickness / 2 else None

    def stiffener_at_support(self, x: float) -> TransverseStiffener | None:
        """One that stands on the seat, as the flange spreads it. A seat that is not given is 100 mm long, at most h_w/4."""
        if not self.stiffeners:
            return None
        s, share = self.beam.section(x), 1.0 if x in (0, self.beam.span) else 0.5
        if self._bearing:
            return self.stiffener_near(x, share * self._bearing + s.t_bottom)
        return self.stiffener_near(x, share * min(100.0, float(s.h_w) / 4))
