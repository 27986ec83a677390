"""The parts of a member of walls that can bow: its two flanges, or its whole section."""

import math
from dataclasses import dataclass, replace

import numpy as np

from gmnia.options import Options
from gmnia.steel.buckling import PLASTIC_BOWS
from gmnia.steel.imperfections import bow_for_gmnia
from gmnia.steel.profile import Profile
from gmnia.steel.wall_resistance import resistance_of
from gmnia.structure import Member
from gmnia.survey.bracing import Twisting, braced_as_a_flange, braced_in_plane, braced_laterally, share_of_bending
from gmnia.survey.lengths import BracedPart
from gmnia.survey.wall_stresses import WallStresses


def _top_share(profile: Profile) -> float:
    """Return the share that the top has of the sideways stiffness, which the height of the shear centre tells."""
    top, bottom, centre = (profile.points[height][1] for height in ("top", "bottom", "shear_centre"))
    return (centre - bottom) / (top - bottom)


def bows_by_flanges(profile: Profile) -> bool:
    """Return whether it resists twist by two flanges that bend sideways, as an I, a channel, a C and a Z do."""
    return profile.warps and 0.05 < _top_share(profile) < 0.95 and profile.h > 0.6 * profile.b


def bow_axes(member: Member) -> np.ndarray:
    """Return y and z of the directions that count as sideways and as upright.

    Inclined principal axes take their place, the weaker first, unless a deck makes it bend in its plane.
    """
    assert member.walled
    c = member.walled.section.constants
    if abs(c.I_yz) < 1e-6 * c.I_y or any(deck.lateral or deck.shear for deck in member.decks):
        return np.eye(2)
    y, z = c.principal_axes[1] * np.sign(c.principal_axes[1][0])
    return np.array([[y, z], [-z, y]])


@dataclass(frozen=True)
class WallBows:
    stresses: WallStresses
    options: Options

    @property
    def _profile(self) -> Profile:
        return self.stresses.profile

    @property
    def _is_skew_to_sideways_loads(self) -> bool:
        """Whether M_z takes the place of M_y for its sideways bow. With inclined axes, either has a part about the major one."""
        forces = self.stresses.forces
        is_inclined = bool(bow_axes(forces.member)[0, 1])
        return is_inclined and forces.is_mainly_bent_sideways and not bows_by_flanges(self._profile)

    @property
    def tips_upright(self) -> bool:
        """Whether its lateral-torsional buckling is upright, as in a beam that is laid flat."""
        return self.stresses.forces.lies_flat and not self._is_skew_to_sideways_loads

    @property
    def is_bent(self) -> bool:
        """Whether it buckles as a beam. A strut whose load lies within its section does not."""
        forces, profile = self.stresses.forces, self._profile
        if self.tips_upright or self._is_skew_to_sideways_loads:
            return True
        lever = 0.05 * profile.h if bows_by_flanges(profile) else 0.5 * profile.h
        return bool(np.abs(forces.M).max() > lever * np.abs(forces.N).max())

    def curves(self, side: int = 1) -> tuple[str, str, str]:
        """Return the buckling curves of a bow upright, of one sideways, and of one that twists with this side compressed.

        A strut twists on the curve of its weak axis (EN 1993-1-1 6.3.1.4).
        """
        about_y, about_z = self._profile.flexural_curves
        twisting = self._profile.ltb_curve_of(side) if self.is_bent else about_z
        return twisting if self.tips_upright and not self._profile.is_closed else about_y, about_z, twisting

    @property
    def steepest(self) -> float:
        """The largest bow with twist, over its half-wave. 5.3.2(11) has no bound where twist stresses no flange."""
        curve = self.options.imperfection.curve or self.curves()[1]
        is_cold_formed = self.stresses.steel.model == "cold_formed" or self._profile.family == "lipped"
        return (
            1 / PLASTIC_BOWS[curve] if bows_by_flanges(self._profile) and not is_cold_formed else bow_for_gmnia(curve)
        )

    def _whole(self, in_plane: bool) -> BracedPart:
        """Return the whole section as a strut under its axial force."""
        forces, c, given = self.stresses.forces, self._profile.constants, self.options.imperfection.curve
        way, ones = bow_axes(forces.member)[int(in_plane)], np.ones_like(forces.x)
        inertia = float(c.areas @ (way @ [c.y, c.z]) ** 2)
        reach = float(np.abs((self._profile.faces[:2].T - (c.y_c, c.z_c)) @ way).max())
        usage, curve = forces.N / (c.area * self.stresses.steel.fy), given or self.curves()[not in_plane]
        # Walls that buckle leave less area, off centre. That weakens it, but changes no bow.
        area, shift = resistance_of(self._profile, self.stresses.steel.fy).compressed
        buckled = c.area / area - 1 + abs(shift @ way) * c.area * reach / inertia / 3
        return BracedPart(
            member=forces.member.name,
            side=0,
            in_plane=in_plane,
            s=forces.x,
            force=forces.N,
            usage=usage,
            bending=np.maximum(self.stresses.at_nodes.max(axis=1) - usage, 0) / 1.2 + buckled * np.maximum(usage, 0),
            inertia=inertia * ones,
            modulus=inertia / reach * ones,
            curve=curve,
            flange_curve=curve,
        )

    def _under(self, M: np.ndarray | float, part: BracedPart) -> BracedPart:
        """With its twist eliminated, a moment acts on a bow square to its plane as an axial force of alpha M^2/(G I_t) does."""
        forces, c, steel = self.stresses.forces, self._profile.constants, self.stresses.steel
        member = forces.member
        bay = np.diff(sorted({0.0, member.length, *member.restraint_stations})).max()
        torsion = steel.G * c.I_t + steel.E * c.I_w * (math.pi / bay) ** 2
        of_moment = np.square(M) * (forces.alpha_cr if math.isfinite(forces.alpha_cr) else 0.0) / torsion
        share = of_moment.max() / max(of_moment.max() + max(forces.N.max(), 0.0), 1e-300)
        return replace(
            part,
            force=part.force + of_moment,
            usage=part.usage + share * part.bending,
            bending=(1 - share) * part.bending,
            curve=self.options.imperfection.curve or self.curves()[2],
            steepest=self.steepest if share > 0.5 else math.inf,
        )

    def upright(self) -> BracedPart:
        forces, part = self.stresses.forces, self._whole(in_plane=True)
        return braced_in_plane(self._under(forces.sideways.M_z, part) if self.tips_upright else part, forces.member)

    def _as_a_whole(self) -> BracedPart:
        forces, member = self.stresses.forces, self.stresses.forces.member
        M = forces.sideways.M_z if self._is_skew_to_sideways_loads else forces.M
        part = self._under(M, self._whole(in_plane=False))
        # An open section can still turn about the line that a deck holds.
        return braced_laterally(part, member if self._profile.is_closed else replace(member, decks=()), lambda *_: 1.0)

    def _flange(self, side: int) -> BracedPart:
        """Each has the half of the section that lies on its side."""
        forces, profile, c = self.stresses.forces, self._profile, self._profile.constants
        z, other = (profile.points[height][1] for height in ("top", "bottom")[::side])
        lever, whole = abs(z - other), self._whole(in_plane=False)
        share = 0.5 + side * (_top_share(profile) - 0.5)
        axial, couple = forces.N * (c.z_c - other) / (z - other), side * forces.M / lever
        by_bending = share_of_bending(axial, couple)
        usage = (forces.N / c.area + forces.M * (z - c.z_c) / c.I_y) / self.stresses.steel.fy
        is_own = side * (profile.strips.nodes[:, 1] - profile.points["web"][1]) > 0
        arms = np.abs((profile.strips.nodes - (c.y_c, c.z_c)) @ bow_axes(forces.member)[0])
        part = replace(
            whole,
            side=side,
            force=axial + couple,
            usage=usage,
            bending=np.maximum(self.stresses.at_nodes[:, is_own].max(axis=1) - np.maximum(usage, 0), 0) / 1.5,
            inertia=share * whole.inertia,
            modulus=share * whole.inertia / arms[is_own].max(),
            curve=self.options.imperfection.curve or self.curves(side)[2],
            steepest=self.steepest,
        )
        # A deck near mid-depth holds neither flange, as the section can twist about it.
        middle, member = profile.points["web"][1], forces.member
        near = [abs(profile.points[deck.height][1] + deck.offset - middle) <= lever / 4 for deck in member.decks]
        decks = (
            replace(deck, lateral=0.0, shear=0.0) if is_near else deck
            for deck, is_near in zip(member.decks, near, strict=True)
        )
        member = replace(member, decks=tuple(decks))
        return braced_as_a_flange(part, member, Twisting(lambda _: lever, c.I_t), forces.N.max() > 0, by_bending)

    def sideways(self) -> list[BracedPart]:
        return [self._flange(1), self._flange(-1)] if bows_by_flanges(self._profile) else [self._as_a_whole()]
