"""Section forces of the compression parts, read from the shells' membrane stresses."""

from dataclasses import dataclass

import numpy as np

from gmnia.model import CompressionPart, Model
from gmnia.steel.materials import Steel


@dataclass(frozen=True)
class SectionForces:
    """A value for each slice of every compression part. N is positive in compression; moments are magnitudes."""

    position: np.ndarray
    N: np.ndarray
    M_y: np.ndarray
    M_z: np.ndarray


def per_slice(model: Model, name: str) -> np.ndarray:
    """A property of the compression parts, in the order of `SectionForces`."""
    return np.concatenate([np.broadcast_to(getattr(part, name), len(part.slices)) for part in model.compression_parts])


def _forces_in(model: Model, part: CompressionPart, stresses: np.ndarray) -> tuple[np.ndarray, ...]:
    shells, count = part.slices.ravel(), len(part.slices)
    points = model.points[shells]
    along = points.along(part.axis)
    stress = np.einsum("epi,epij,epj->ep", along, stresses[shells], along)
    weight = (points.area * model.thickness[shells, None]).reshape(count, -1)
    weight /= weight.sum(axis=1, keepdims=True)
    stress, position = stress.reshape(count, -1), points.position.reshape(count, -1, 3)
    centre = np.einsum("sp,spk->sk", weight, position)
    # The plane that fits the stresses best. Its slopes times I are the moments, the plates' own share included.
    axes = [np.array([0, 1.0, 0]), np.cross(part.axis, [0, 1.0, 0]), part.axis][:: 1 if part.kind == "tube" else 2]
    axes = axes if part.across is None else [part.across, part.axis]
    levers = np.stack([(position - centre[:, None]) @ axis for axis in axes], axis=-1)
    weighted = (levers * weight[..., None]).swapaxes(1, 2)
    slopes = np.abs(np.linalg.solve(weighted @ levers, weighted @ stress[..., None])[..., 0])
    M_y = slopes[:, 1] * part.I_y if len(axes) == 3 else np.zeros(count)
    return centre, -np.sum(weight * stress, axis=1) * part.area, M_y, slopes[:, 0] * part.I_z


def section_forces(model: Model, displacement: np.ndarray, steel: Steel) -> SectionForces:
    stresses = model.points.membrane_stress(displacement, steel.E, steel.nu)
    parts = [_forces_in(model, part, stresses) for part in model.compression_parts]
    return SectionForces(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def bending_stress(model: Model, forces: SectionForces) -> np.ndarray:
    """M/W, so that fy means the bending resistance."""
    return forces.M_y / per_slice(model, "W_y") + forces.M_z / per_slice(model, "W_z")
