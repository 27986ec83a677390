"""The keys that hollow sections share, and the [truss] block."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, TypeVar

import numpy as np
from pydantic import BeforeValidator, Field

from gmnia.case.fields import Block, Count, Number, Size, Span, TubeName, plain_word, within
from gmnia.errors import Problem
from gmnia.steel.hollow import HollowSection, named_finish

Joints = Annotated[tuple[Number, ...], Field(min_length=2, max_length=101)]
T = TypeVar("T", bound="Tubular")


class Tubular(Block):
    corner_radius: Annotated[Number, within(0, 200, "mm")] | None = None
    """Inner radius. Default: that of the product standard, by each tube's wall. 0 means sharp corners."""
    corners: Annotated[Literal["equivalent", "true"], BeforeValidator(lambda word: plain_word(str(word)))] = (
        "equivalent"
    )
    """How chords and columns are meshed: four flat plates of the same A and I, or with their arcs."""

    SECTIONS: ClassVar[tuple[str, ...]]
    _cold_formed: bool = True

    def finished(self: T, cold_formed: bool) -> T:
        """A copy that knows how its tubes were made, which decides their corners. The case's steel tells."""
        copy = self.model_copy()
        copy._cold_formed = cold_formed
        return copy

    @property
    def thickest(self) -> float:
        return max(HollowSection.from_name(getattr(self, key), 0).t for key in self.SECTIONS)

    @property
    def finishes(self) -> set[str]:
        """The steel laws that the sections' names ask for."""
        names = (getattr(self, key) for key in self.SECTIONS)
        return {finish for name in names if isinstance(name, str) and (finish := named_finish(name))}

    def tube(self, key: str) -> HollowSection:
        """The section that a key of this block names."""
        return HollowSection.from_name(getattr(self, key), self.corner_radius, self._cold_formed)

    def _section_problems(self, block: str) -> Iterator[Problem]:
        for key in self.SECTIONS:
            try:
                tube = self.tube(key)
            except ValueError as error:
                yield Problem(f"{block}.{key}", getattr(self, key), str(error))
                continue
            if min(tube.h, tube.b) < 10 or not 0.4 <= tube.t <= 200 or max(tube.h, tube.b) > 300 * tube.t:
                remedy = "give sides of at least 10 mm and a wall of at least 0.4 mm and 1/300 of the side"
                yield Problem(f"{block}.{key}", getattr(self, key), remedy)


@dataclass(frozen=True)
class Brace:
    """A post or diagonal, by the x at which its axis crosses each chord's axis."""

    name: str
    section: HollowSection
    x_bottom: float
    x_top: float

    def footprint(self, depth: float, z: float, size: float) -> tuple[float, float]:
        """The stretch of x that a brace of this in-plane size covers, z above the bottom chord's axis."""
        run = (self.x_top - self.x_bottom) / depth
        centre, half = self.x_bottom + run * z, size / 2 * math.hypot(1, run)
        return centre - half, centre + half


class Truss(Tubular):
    SECTIONS = ("top_chord", "bottom_chord", "diagonals", "posts")

    span: Span
    depth: Size
    """Between chord axes."""
    top_chord: TubeName
    bottom_chord: TubeName
    diagonals: TubeName
    posts: TubeName
    top_joints: Joints | None = None
    bottom_joints: Joints | None = None
    panels: Annotated[Count, within(1, 100)] | None = None
    """Equal bottom panels over the span, in place of the two lists of joints."""
    eccentricity: Annotated[Number, within(-500, 500, "mm")] = 0.0
    """Of the joints, positive outwards."""
    planar: bool = False
    """Hold the whole truss in its plane."""

    @property
    def length(self) -> float:
        return self.span

    def joints(self, chord: str) -> tuple[float, ...]:
        """x of the joints of the "top" or "bottom" chord."""
        if self.panels is None:
            return (self.top_joints if chord == "top" else self.bottom_joints) or ()
        bottom = [float(x) for x in np.linspace(0, self.span, self.panels + 1)]
        return (0.0, *((a + b) / 2 for a, b in pairwise(bottom)), self.span) if chord == "top" else tuple(bottom)

    def braces(self) -> list[Brace]:
        """Left post, diagonals, right post. An end diagonal that would hit its post is moved clear."""
        top, bottom, e = self.joints("top"), self.joints("bottom"), self.eccentricity
        diagonal, post = self.tube("diagonals"), self.tube("posts")
        braces = [Brace("left post", post, bottom[0], top[0])]
        for i in range(2 * (len(bottom) - 1)):
            x_bottom, x_top = bottom[(i + 1) // 2], top[i // 2 + 1]
            shift = (x_top - x_bottom) * e / (self.depth + 2 * e)
            braces.append(Brace(f"diagonal {i + 1}", diagonal, x_bottom + shift, x_top - shift))
        braces.append(Brace("right post", post, bottom[-1], top[-1]))
        # Clear at the chord's mid-surface, where the shells meet, and so also at its outer face.
        z = (self.tube("bottom_chord").h - self.tube("bottom_chord").t) / 2
        for end, neighbour, side in ((1, 0, 1), (-2, -1, -1)):
            for _ in range(20):
                brace = braces[end]
                near = brace.footprint(self.depth, z, diagonal.h)[side < 0]
                overlap = side * (braces[neighbour].footprint(self.depth, z, post.h)[side > 0] - near)
                if overlap > 1e-6:
                    braces[end] = Brace(brace.name, diagonal, brace.x_bottom + side * overlap, brace.x_top)
        return braces

    def problems(self) -> Iterator[Problem]:
        found = [
            *self._section_problems("truss"),
            *self._layout_problems(),
        ]
        yield from found or self._joint_problems()

    def _layout_problems(self) -> Iterator[Problem]:
        if self.panels is not None:
            if self.top_joints or self.bottom_joints:
                yield Problem("truss.panels", self.panels, "give either panels or the two lists of joints")
            return
        if not self.top_joints or not self.bottom_joints:
            yield Problem("truss.panels", None, "missing: give panels, or both top_joints and bottom_joints")
            return
        top, bottom = self.top_joints, self.bottom_joints
        for key, joints in (("top_joints", top), ("bottom_joints", bottom)):
            if joints[0] < 0 or joints[-1] > self.span or any(b <= a for a, b in pairwise(joints)):
                yield Problem(f"truss.{key}", list(joints), f"give rising positions from 0 to {self.span:g} mm")
        if len(top) != len(bottom) + 1:
            remedy = f"give {len(bottom) + 1} joints: one at each post, and one over each bottom panel"
            yield Problem("truss.top_joints", list(top), remedy)
        elif any(not a <= x <= b for x, (a, b) in zip(top[1:-1], pairwise(bottom), strict=True)):
            yield Problem("truss.top_joints", list(top), "put each inner top joint between two bottom joints")

    def _joint_problems(self) -> Iterator[Problem]:
        chords = {name: self.tube(f"{name}_chord") for name in ("bottom", "top")}
        least = chords["top"].h + chords["bottom"].h
        if self.depth < least:
            yield Problem("truss.depth", self.depth, f"the chords leave no room for braces: give {least:g} mm or more")
            return
        if abs(self.eccentricity) > self.depth / 4:
            yield Problem("truss.eccentricity", self.eccentricity, "give at most a quarter of the depth")
            return
        width = min(chord.b for chord in chords.values())
        for key in ("diagonals", "posts"):
            if self.tube(key).b > width:
                yield Problem(
                    f"truss.{key}",
                    getattr(self, key),
                    f"choose a section no wider than the chords, {width:g} mm",
                )
        for name, chord in chords.items():
            z = chord.h / 2 if name == "bottom" else self.depth - chord.h / 2
            feet = [(brace, brace.footprint(self.depth, z, brace.section.h)) for brace in self.braces()]
            for (left, (_, end)), (right, (start, _)) in pairwise(feet):
                if start < end - 1e-3:
                    remedy = (
                        f"{left.name} and {right.name} overlap by {end - start:.1f} mm on the {name} chord at "
                        f"x = {start:.0f}, and only gap joints can be meshed: raise the eccentricity, "
                        "use smaller diagonals or move the joints apart"
                    )
                    yield Problem("truss.eccentricity", self.eccentricity, remedy)
                    return
