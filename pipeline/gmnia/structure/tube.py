"""A member of one hollow section."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from gmnia.steel.hollow import HollowSection, RoundSection
from gmnia.structure.ends import Straight


@dataclass(frozen=True)
class TubeMember(Straight):
    section: HollowSection
    rounded: bool
    """Whether it is meshed with its corners' arcs."""

    @property
    def is_round(self) -> bool:
        return isinstance(self.section, RoundSection)

    @property
    def kinks(self) -> np.ndarray:
        return np.array([0.0, self.span])

    def level(self, height: str, x: ArrayLike) -> np.ndarray:
        return np.full(np.shape(x), {"top": 0.5, "bottom": -0.5}.get(height, 0.0) * (self.section.h - self.section.t))
