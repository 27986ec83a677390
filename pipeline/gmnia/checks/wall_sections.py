"""A member of walls at its stations: its forces about the principal axes, and the share of its resistances that each uses.

u is the major axis and v the minor one. Arrays run over the stations x, at a load factor of 1.
"""

import math
from functools import cached_property

import numpy as np

from gmnia.beam.member import SolvedMember
from gmnia.checks.factors import factor
from gmnia.steel.wall_resistance import resistance_of
from gmnia.steel.webs import chi_w, shear_slenderness
from gmnia.structure.pieces import length_around

# A force that uses less than this share of what the others use is round-off.
_NOISE = 1e-6


class WallSections:
    def __init__(self, solved: SolvedMember) -> None:
        assert solved.member.walled
        self.solved, self.shape, self.structure = solved, solved.member.walled, solved.solution.structure
        self.profile, self.fy, self.design = self.shape.section, solved.steel.fy, self.structure.options.design
        self.constants, self.resistance = self.profile.constants, resistance_of(self.profile, self.fy)
        self.x = x = np.union1d(
            solved.samples, np.clip(np.add.outer(solved.nodes, (-1e-3, 1e-3)), 1e-3, solved.length - 1e-3)
        )
        self.N, self.V_z, self.M_y = solved.forces(x)
        self.M_z, self.B, self.T, self.V_y = np.zeros((4, len(x)))
        if solved.moves_sideways:
            sideways = solved.sideways
            self.M_z, self.B, self.T = sideways.plate_moments(x).sum(axis=0), sideways.bimoment(x), sideways.torque(x)
            # Twice that of the more sheared half, which includes the shear of warping.
            self.V_y = 2 * np.abs(sideways.plate_shears(np.clip(x, solved.samples[0], solved.samples[-1]))).max(axis=0)
        self.moments = self.constants.principal_axes @ [self.M_z, self.M_y]
        """About u and about v."""
        size, modulus = self.profile.h, self.constants.I_y / self.profile.h
        stress = max(np.abs(self.N).max() / self.profile.area, np.abs([*self.moments, self.T]).max() / modulus)
        least = _NOISE * stress * modulus
        units = (self.moments, 1), (self.T, 1), (self.B, size), (self.V_y, 1 / size), (self.V_z, 1 / size)
        for forces, unit in units:
            forces *= np.abs(forces).max(axis=-1, keepdims=True) > least * unit
        self.is_compressed = bool(self.N.max() > 0)

    @property
    def has_rules(self) -> bool:
        """Whether EN 1993-1-1 and 1-5 cover its section."""
        return self.profile.family in ("channel", "angle", "tee", "box")

    @cached_property
    def area(self) -> np.ndarray:
        return np.where(self.N > 0, self.resistance.compressed[0], self.profile.area)

    @cached_property
    def _lowest_class(self) -> int:
        """A member with compression is classed as if that acted alone, which is on the safe side."""
        return self.resistance.compression_class if self.is_compressed else 1

    @cached_property
    def acting(self) -> np.ndarray:
        """The two moments, with those that compression has about the centroid of the effective section (6.2.9.3)."""
        shifts = self.constants.principal_axes @ self.resistance.compressed[1]
        return np.asarray(self.moments - np.outer(shifts, np.maximum(self.N, 0)))

    @cached_property
    def moduli(self) -> np.ndarray:
        """For the two `acting` moments."""
        pairs = zip(self.acting, self.resistance.bending, strict=True)
        return np.array([np.where(M >= 0, *(own[s].modulus(self._lowest_class) for s in (1, -1))) for M, own in pairs])

    @cached_property
    def section_class(self) -> int:
        """The highest under any moment that uses a 20th of what the most used one does."""
        uses = self.acting / self.moduli
        stressed = (
            (own, s)
            for use, own in zip(uses, self.resistance.bending, strict=True)
            for s in (1, -1)
            if (s * use).max() > np.abs(uses).max() / 20
        )
        return max([self._lowest_class, *(own[sign].section_class for own, sign in stressed)])

    @cached_property
    def n(self) -> np.ndarray:
        return np.abs(self.N) / (self.area * self.fy)

    @cached_property
    def m(self) -> np.ndarray:
        return np.abs(self.acting) / (self.moduli * self.fy)

    @cached_property
    def _omega(self) -> np.ndarray:
        """At the faces, over I_w."""
        omega = self.constants.about_shear_centre(*self.profile.faces)
        return omega / self.constants.I_w if self.profile.warps else 0 * omega

    @cached_property
    def warping_stress(self) -> np.ndarray:
        return np.abs(self.B) * np.abs(self._omega).max()

    @cached_property
    def torsion(self) -> np.ndarray:
        """St Venant's shear stress over fy/sqrt(3)."""
        return np.abs(self.T) / self.constants.W_t * math.sqrt(3) / self.fy

    @cached_property
    def panels(self) -> np.ndarray:
        """The length between the diaphragms on either side of each station. It is infinite without those."""
        return length_around([-math.inf, *self.shape.transverse_stiffeners, math.inf], self.x)

    @cached_property
    def web_slenderness(self) -> np.ndarray:
        return shear_slenderness(*self.resistance.web, self.fy, self.panels)

    @cached_property
    def V_Rk(self) -> np.ndarray:
        return np.minimum(chi_w(self.web_slenderness), 1) * self.resistance.shear_areas[0] * self.fy / math.sqrt(3)

    @cached_property
    def chi_walls(self) -> np.ndarray:
        """The share of its yield stress in shear at which the most slender wall of a cell buckles. It is not capped."""
        walls = [wall for wall in self.profile.plates if wall.kind == "internal" and self.profile.is_closed]
        each = [chi_w(shear_slenderness(wall.width, wall.thickness, self.fy, self.panels)) for wall in walls]
        return np.min([np.full_like(self.x, math.inf), *each], axis=0)

    @cached_property
    def shear(self) -> np.ndarray:
        """The larger V/V_Rk of the two directions."""
        sideways = np.minimum(self.chi_walls, 1) * self.resistance.shear_areas[1] * self.fy / math.sqrt(3)
        return np.maximum(np.abs(self.V_z) / self.V_Rk, self.V_y / sideways)

    def stress_on_faces(self, with_axial: bool = True) -> np.ndarray:
        """Return the elastic compression in the gross section, as (station, point)."""
        c = self.constants
        arms = (
            c.principal_axes @ (self.profile.faces[:2] - [[c.y_c], [c.z_c]]) / np.array(c.principal_inertias)[:, None]
        )
        return np.asarray(self.moments.T @ arms + np.outer(self.B, self._omega) + with_axial * self.N[:, None] / c.area)

    @cached_property
    def alpha_yield(self) -> float:
        use = np.hypot(np.abs(self.stress_on_faces()).max(axis=1) / self.fy, self.torsion)
        return float(factor(1.0, use.max())) if use.any() else math.inf

    @cached_property
    def alpha_cr_axial(self) -> float:
        """Under the axial forces alone, in whichever mode is the lowest: flexural, torsional or both."""
        return self.solved.axial_alone.solution.alpha_cr if self.is_compressed else math.inf

    @cached_property
    def alpha_cr_bending(self) -> float:
        """Under all other loads. One that stands on a prop bends nothing, but may still tip the member."""
        may_tip = self.moments.any() or (self.T.any() and any(load.value for load in self.solved.member.forces))
        return self.solved.bending_alone.lateral.alpha if may_tip else math.inf
