"""What a truss's frame model and a column's line model have in common: tubes with forces and modes."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from gmnia.beam.line import Line
from gmnia.steel.buckling import critical_section, hollow_section_curve, mode_amplitude, relative_bow
from gmnia.steel.hollow import HollowSection
from gmnia.structure import (
    Structure,
)

IN_PLANE, OUT_OF_PLANE = "global_in_plane", "global_out_of_plane"


@dataclass(frozen=True)
class Struts:
    """Arrays are (element, point). Each element belongs to a member with a name and a section."""

    names: list[str]
    sections: list[HollowSection]
    x: np.ndarray
    N: np.ndarray
    """Compression at a load factor of 1."""
    M: np.ndarray
    """In-plane moment at a load factor of 1."""
    alphas: dict[str, float]
    """The lowest critical factor of each kind of mode."""
    mode_moments: dict[str, np.ndarray]
    """With the mode's largest displacement scaled to 1 mm."""
    mode_shapes: dict[str, np.ndarray]
    V: np.ndarray
    """In-plane shear at a load factor of 1."""
    reactions: dict[float, float]
    """The upward force of each support, by its x."""

    @classmethod
    def of_column(cls, line: Line) -> "Struts":
        assert line.member.tube
        x, modes = line.samples[None], {OUT_OF_PLANE: line.lateral, IN_PLANE: line.in_plane}
        return cls(
            [line.member.name],
            [line.member.tube.section],
            x,
            np.full_like(x, line.statics.compression),
            line.statics.moment(line.samples)[None],
            {kind: mode.alpha for kind, mode in modes.items()},
            {kind: mode.moment[None] for kind, mode in modes.items()},
            {kind: mode.shape[None] for kind, mode in modes.items()},
            line.statics.shear(line.samples)[None],
            line.statics.reactions,
        )

    @property
    def first_kind(self) -> str:
        return IN_PLANE if self.alphas[IN_PLANE] < (1 - 1e-6) * self.alphas[OUT_OF_PLANE] else OUT_OF_PLANE

    def resistances(self, fy: float) -> np.ndarray:
        """N_Rk, M_y,Rk and M_z,Rk of each element, (3, element, 1)."""
        known = {s: (s.area, *s.bending_moduli(fy)) for s in set(self.sections)}
        return fy * np.array([known[s] for s in self.sections]).T[..., None]


def tube_curve(structure: Structure) -> str:
    return structure.options.imperfection.curve or hollow_section_curve(
        structure.steel.model == "hot_rolled", structure.steel.fy
    )


def eigenmode_imperfection(structure: Structure, struts: Struts) -> dict[str, Any] | None:
    """Buckling length and 5.3.2(11) amplitude of the first mode, as Penelov 2025 finds them."""
    kind, steel, curve = struts.first_kind, structure.steel, tube_curve(structure)
    alpha_cr, (N_Rk, *M_Rk) = struts.alphas[kind], struts.resistances(steel.fy)
    if not math.isfinite(alpha_cr) or struts.N.max() <= 0:
        return None
    M = M_Rk[kind == OUT_OF_PLANE]
    usage, mode_usage = struts.N / N_Rk, struts.mode_moments[kind] / M
    at = np.unravel_index(
        critical_section(usage.ravel(), mode_usage.ravel(), alpha_cr, [curve] * usage.size), usage.shape
    )
    section, N_cr = struts.sections[at[0]], alpha_cr * float(struts.N[at])
    slenderness = math.sqrt(section.area * steel.fy / N_cr)
    return {
        "member": struts.names[at[0]],
        "x_mm": float(struts.x[at]),
        "n_cr_kn": N_cr / 1e3,
        "buckling_length_mm": math.pi * math.sqrt(steel.E * (section.I_y if kind == IN_PLANE else section.I_z) / N_cr),
        "slenderness": slenderness,
        "curve": curve,
        "e0_mm": relative_bow(slenderness, curve) * float(M[at[0], 0] / N_Rk[at[0], 0]),
        "mode_moment_knm": float(struts.mode_moments[kind][at]) / 1e6,
        "amplitude_mm": float(mode_amplitude(usage[at], mode_usage[at], alpha_cr, curve)),
    }
