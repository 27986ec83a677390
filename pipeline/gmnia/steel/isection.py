"""Welded I-sections without fillets. Heights z are measured up from the bottom flange's mid-plane."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np


@dataclass(frozen=True)
class ISection:
    """Overall depth h and plate sizes, at one or many stations.

    A corrugated web carries no longitudinal stress (EN 1993-1-5:2006, D.2.1).
    """

    h: np.ndarray
    b_top: np.ndarray
    t_top: float
    b_bottom: np.ndarray
    t_bottom: float
    t_w: float
    corrugated: bool = False

    @cached_property
    def h_s(self) -> np.ndarray:
        """Distance between the flanges' mid-planes."""
        return self.h - (self.t_top + self.t_bottom) / 2

    @cached_property
    def h_w(self) -> np.ndarray:
        """Clear depth of the web."""
        return self.h - self.t_top - self.t_bottom

    @cached_property
    def A_top(self) -> np.ndarray:
        return self.b_top * self.t_top

    @cached_property
    def A_bottom(self) -> np.ndarray:
        return self.b_bottom * self.t_bottom

    @cached_property
    def A_web(self) -> np.ndarray:
        """Web area that takes longitudinal stress."""
        return self.h_w * (0.0 if self.corrugated else self.t_w)

    @cached_property
    def area(self) -> np.ndarray:
        return self.A_top + self.A_bottom + self.A_web

    @cached_property
    def z_web(self) -> np.ndarray:
        return (self.t_bottom + self.h_w) / 2

    @cached_property
    def z_centroid(self) -> np.ndarray:
        return (self.A_top * self.h_s + self.A_web * self.z_web) / self.area

    @cached_property
    def I_z_top(self) -> np.ndarray:
        return self.t_top * self.b_top**3 / 12

    @cached_property
    def I_z_bottom(self) -> np.ndarray:
        return self.t_bottom * self.b_bottom**3 / 12

    @cached_property
    def z_shear_centre(self) -> np.ndarray:
        return self.h_s * self.I_z_top / (self.I_z_top + self.I_z_bottom)

    @cached_property
    def I_y(self) -> np.ndarray:
        z = self.z_centroid
        flanges = self.A_top * ((self.h_s - z) ** 2 + self.t_top**2 / 12) + self.A_bottom * (
            z**2 + self.t_bottom**2 / 12
        )
        return flanges + self.A_web * ((self.z_web - z) ** 2 + self.h_w**2 / 12)

    @cached_property
    def I_z_web(self) -> np.ndarray:
        return self.A_web * self.t_w**2 / 12

    @cached_property
    def I_t(self) -> np.ndarray:
        """St Venant's constant of the three flat plates."""
        return (self.b_top * self.t_top**3 + self.b_bottom * self.t_bottom**3 + self.h_w * self.t_w**3) / 3

    def wave_torsion(self, wave_length: float, wave_depth: float, E: float, G: float) -> np.ndarray:
        """What a sinusoidal web adds to I_t (Yordanova 2025, eq. 16-18). Unequal flanges enter by their harmonic mean."""
        flange = 2 / (1 / (self.b_top * self.t_top**3) + 1 / (self.b_bottom * self.t_bottom**3))
        u_x = self.h_s / (0.2 * G * wave_length * self.t_w) + self.h_s**2 * wave_length / (24 * E * flange)
        return wave_depth**2 * self.h_s**2 / (22 * u_x * wave_length / 2) / G

    @cached_property
    def wagner(self) -> np.ndarray:
        """The integral of z (y^2 + z^2) over the area, with z up from the centroid."""
        top, bottom, web = self.h_s - self.z_centroid, -self.z_centroid, self.z_web - self.z_centroid
        flanges = top * (self.I_z_top + self.A_top * top**2) + bottom * (self.I_z_bottom + self.A_bottom * bottom**2)
        return flanges + self.A_web * web * (web**2 + self.h_w**2 / 4)

    @cached_property
    def W_el(self) -> np.ndarray:
        return self.I_y / np.maximum(self.h_s - self.z_centroid + self.t_top / 2, self.z_centroid + self.t_bottom / 2)

    @cached_property
    def _plates(self) -> list[tuple[np.ndarray, np.ndarray, np.ndarray]]:
        """Lower edge, height and area of each plate, from the bottom up."""
        zero = np.zeros_like(self.h_s)
        return [
            (zero - self.t_bottom / 2, zero + self.t_bottom, self.A_bottom),
            (zero + self.t_bottom / 2, self.h_w, self.A_web),
            (self.h_s - self.t_top / 2, zero + self.t_top, self.A_top),
        ]

    def level_with_area_below(self, area: np.ndarray) -> np.ndarray:
        level = np.full_like(self.h_s, -self.t_bottom / 2)
        for _, height, plate in self._plates:
            level, area = level + height * np.clip(area / np.maximum(plate, 1e-9), 0, 1), area - plate
        return level

    @cached_property
    def W_pl(self) -> np.ndarray:
        neutral, total = self.level_with_area_below(self.area / 2), np.zeros_like(self.h_s)
        for low, height, plate in self._plates:
            a, b = low - neutral, low + height - neutral
            total = total + plate / height * (b * np.abs(b) - a * np.abs(a)) / 2
        return total
