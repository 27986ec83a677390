"""Second-order elastic theory with one mode: enough to plan a GMNIA, and to rank the modes for it."""

from dataclasses import dataclass

import numpy as np

from gmnia.analysis.bare import peak_stress
from gmnia.analysis.modes import Mode
from gmnia.analysis.sections import bending_stress, per_slice, section_forces
from gmnia.model import Model
from gmnia.steel.materials import Steel


def _usage(model: Model, steel: Steel, displacement: np.ndarray, work: float) -> np.ndarray:
    """Return the stress over fy in each slice of the members, or else about the largest. `work` is twice the strain energy."""
    if not model.members:
        return np.array([peak_stress(model, steel, displacement, work) / steel.fy])
    forces = section_forces(model, displacement, steel)
    stress = np.abs(forces.N) / per_slice(model, "area") + bending_stress(model, forces)
    return (stress / per_slice(model, "fy"))[~per_slice(model, "in_joint")]


@dataclass(frozen=True)
class SecondOrder:
    """Under a load factor alpha, a bow a makes the mode grow by (a + lean) alpha/(alpha_cr - alpha)."""

    alpha_cr: float
    lean: float
    """The bow, in mm, that the first-order deflection amounts to."""
    bow_work: float
    """Work of the unit loads as the perfect structure takes on 1 mm of the mode."""
    other_work: float
    """Their first-order work, without the part along the mode."""
    rotation: float
    """The largest in 1 mm of the mode."""
    usage: np.ndarray
    mode_usage: np.ndarray

    @classmethod
    def of(cls, model: Model, steel: Steel, static: np.ndarray, mode: Mode) -> "SecondOrder":
        points, load = model.points, model.load_at(1.0)
        slopes, volume = points.gradient(mode.shape), points.area * model.thickness[:, None]
        stress = points.membrane_stress(static, steel.E, steel.nu)
        bow_work = abs(float(np.sum(volume[..., None, None] * (slopes @ stress) * slopes))) / 2
        lean, work = float(np.sum(load * mode.shape)) / (2 * bow_work), float(np.sum(load * static))
        usage = _usage(model, steel, static, work)
        mode_usage = _usage(model, steel, mode.shape, 2 * mode.alpha * bow_work)
        other_work = max(work - 2 * bow_work * lean**2 / mode.alpha, 0.01 * work)
        return cls(mode.alpha, lean, bow_work, other_work, float(np.abs(slopes).max()), usage, mode_usage)

    def first_yield(self, bow: float) -> float:
        """The Ayrton-Perry load: where first-order stress and that of the grown mode reach fy together."""
        usage = np.maximum(self.usage * self.alpha_cr, 1e-12)
        b = 1 + abs(bow + self.lean) * self.mode_usage + usage
        return float(np.min(2 * self.alpha_cr / (b + np.sqrt(np.maximum(b**2 - 4 * usage, 0)))))
