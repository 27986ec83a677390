"""The forces and the modes of a truss or a single tube, as one table."""

import math
from functools import cached_property
from typing import Any

import numpy as np

from gmnia.beam.deflection import displacements
from gmnia.beam.member import SolvedMember
from gmnia.beam.solution import BeamSolution
from gmnia.model import IN_PLANE, OUT_OF_PLANE
from gmnia.steel.buckling import critical_section, hollow_section_curve, mode_amplitude, relative_bow
from gmnia.structure import Hold, Structure

# Just inside an element, as the forces jump at its ends.
_SHARES = np.linspace(1e-10, 1 - 1e-10, 11)


class TubeElements:
    """Arrays are (element, point), at a load factor of 1."""

    def __init__(self, solution: BeamSolution, stretch: tuple[float, float] | None = None) -> None:
        """A `stretch` of a single tube becomes one row, with all its samples."""
        self.solution, grid = solution, solution.model.elements.grid
        if stretch:
            samples = SolvedMember(solution).samples
            inside = samples[(samples > stretch[0]) & (samples < stretch[1])]
            near_steps = [
                x + side * 1e-6 for x, side in zip(stretch, (1, -1), strict=True) if 0 < x < grid.nodes[0][-1]
            ]
            self._numbers, self._along = grid.member[:1], np.union1d(inside, near_steps)[None]
        else:
            self._numbers, self._along = grid.member, grid.start[:, None] + np.outer(grid.length, _SHARES)
        self.members = [solution.framework.members[number] for number in self._numbers]
        self.names = [member.name for member in self.members]
        middles = zip(self.members, self._along.mean(axis=1), strict=True)
        self.sections = [member.tube.shape_at(x).section for member, x in middles if member.tube]
        origins, directions = (np.array([[getattr(each, key)] for each in self.members]) for key in ("origin", "along"))
        self.points = origins + self._along[..., None] * directions
        self.x = self.points[..., 0]
        self.middles = self.x.mean(axis=1)
        forces = [own(self._along[self._numbers == number]) for number, own in enumerate(solution.forces)]
        self.N, self.V, self.M = np.concatenate(forces, axis=1)
        """The compression, and the shear force and the moment in the plane."""

    def named(self, name: str) -> np.ndarray:
        """Return whether each element is part of a chord or a brace."""
        return np.array([own == name for own in self.names])

    @property
    def alphas(self) -> dict[str, float]:
        """The lowest critical factor of each kind of mode."""
        return {OUT_OF_PLANE: self.solution.lateral.alpha, IN_PLANE: self.solution.in_plane.alpha}

    def mode(self, kind: str) -> tuple[np.ndarray, np.ndarray]:
        """Return its displacement, scaled to a largest of 1 mm, and the size of its moment then."""
        mode = self.solution.in_plane if kind == IN_PLANE else self.solution.lateral
        moved, curvature = mode.scaled(np.repeat(self._numbers, self.x.shape[1]), self._along.ravel())
        I = np.array([[section.I_y if kind == IN_PLANE else section.I_z] for section in self.sections])
        return moved.reshape(self.x.shape), np.abs(self.members[0].steel.E * I * curvature.reshape(self.x.shape))

    @cached_property
    def displacement(self) -> np.ndarray:
        """Along the structure's x and z, on a last axis."""
        each = (
            displacements(self.solution, i, self._along[self._numbers == i].ravel()) for i in np.unique(self._numbers)
        )
        return np.vstack(list(each)).reshape(self.points.shape)

    @property
    def reactions(self) -> dict[float, float]:
        """The upward force of each support, by rising x of the structure."""
        found: dict[float, float] = {}
        for constraint, force in self.solution.reactions:
            if isinstance(hold := constraint.source, Hold) and hold.movement == "vertical":
                x = round(float(self.solution.framework.members[constraint.movement.member].point(hold.x)[0]), 6) + 0.0
                found[x] = found.get(x, 0.0) + force
        return dict(sorted(found.items()))

    def resistances(self, fy: float) -> np.ndarray:
        """Return N_Rk, M_y,Rk and M_z,Rk of each element, as (3, element, 1)."""
        known = {s: (s.area, *s.bending_moduli(fy)) for s in set(self.sections)}
        return fy * np.array([known[s] for s in self.sections]).T[..., None]


def tube_curve(structure: Structure) -> str:
    return structure.options.imperfection.curve or hollow_section_curve(
        structure.steel.model == "hot_rolled", structure.steel.fy
    )


def eigenmode_imperfection(structure: Structure, elements: TubeElements) -> dict[str, Any] | None:
    """Buckling length and 5.3.2(11) amplitude of the first mode, as Penelov 2025 finds them."""
    kind, steel, curve = elements.solution.mode_kind, structure.steel, tube_curve(structure)
    alpha_cr, (N_Rk, *M_Rk) = elements.alphas[kind], elements.resistances(steel.fy)
    if not math.isfinite(alpha_cr) or elements.N.max() <= 0:
        return None
    M, mode_moments = M_Rk[kind == OUT_OF_PLANE], elements.mode(kind)[1]
    usage, mode_usage = elements.N / N_Rk, mode_moments / M
    at = np.unravel_index(
        critical_section(usage.ravel(), mode_usage.ravel(), alpha_cr, [curve] * usage.size), usage.shape
    )
    section, N_cr = elements.sections[at[0]], alpha_cr * float(elements.N[at])
    slenderness = math.sqrt(section.area * steel.fy / N_cr)
    return {
        "member": elements.names[at[0]],
        "x_mm": float(elements.x[at]),
        "n_cr_kn": N_cr / 1e3,
        "buckling_length_mm": math.pi * math.sqrt(steel.E * (section.I_y if kind == IN_PLANE else section.I_z) / N_cr),
        "slenderness": slenderness,
        "curve": curve,
        "e0_mm": relative_bow(slenderness, curve) * float(M[at[0], 0] / N_Rk[at[0], 0]),
        "mode_moment_knm": float(mode_moments[at]) / 1e6,
        "amplitude_mm": float(mode_amplitude(usage[at], mode_usage[at], alpha_cr, curve)),
    }
