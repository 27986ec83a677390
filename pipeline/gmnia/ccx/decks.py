"""Input decks. They hold numbers only: no text of the user's reaches the solver."""

from typing import Any

import numpy as np

from gmnia.ccx.equations import Control, Drive, normalised, refreshing_knots, shape_equations
from gmnia.model import Model, Terms
from gmnia.resources import render
from gmnia.shell import GaussPoints
from gmnia.steel.materials import Steel


def number(value: float) -> str:
    """ccx reads 20 characters of a number and drops the rest, exponent and all."""
    return f"{value:.12g}"


def _stiffness(value: float) -> str:
    """*SPRING takes a line without a decimal point for its line of freedoms."""
    return f"{value:.12e}"


def _render(template: str, model: Model, steel: Steel, sums: list[Terms], ties: list[Terms], **values: Any) -> str:
    """Spare nodes follow the model's ties, then `sums`; one more is left over. `ties` are kept exactly."""
    first, supports, sums = len(model.nodes), len(model.ties), [*map(normalised, model.ties), *sums]
    equations = [{(first + i, 0): -1.0} | terms for i, terms in enumerate(sums)]
    if model.open_section and equations[supports:]:
        equations[supports:] = refreshing_knots(model, equations[supports:])
    equations += ties
    materials = np.where(False if model.collar is None else model.collar, "COLLAR", "STEEL")
    sections = [
        (t, material, elements + 1)
        for t in np.unique(model.thickness)
        for material in ("STEEL", "COLLAR")
        if len(elements := np.flatnonzero((model.thickness == t) & (materials == material)))
    ]
    return render(
        template,
        {"n": number, "stiffness": _stiffness},
        nodes=[",".join(map(number, node)) for node in model.nodes.tolist()],
        shells=[",".join(map(str, shell)) for shell in (model.shells + 1).tolist()],
        sections=sections,
        held=(np.argwhere(model.held) + 1).tolist(),
        equations=[[f"{node + 1},{axis + 1},{number(w)}" for (node, axis), w in terms.items()] for terms in equations],
        spare=range(first + 1, first + len(sums) + 2),
        supports=supports,
        # A thousand times as stiff as the thickest plate is in its plane.
        support_stiffness=1e3 * steel.E * model.thickness.max(),
        steel=steel,
        **values,
    )


def buckling_deck(model: Model, steel: Steel, reference: float, modes: int, hold_shape: bool = False) -> str:
    """LBA under the model's loads times `reference`."""
    forces = [(node + 1, axis + 1, reference * model.load[node, axis]) for node, axis in np.argwhere(model.load)]
    ties = shape_equations(model) if hold_shape else []
    return _render("lba.inp.j2", model, steel, [], ties, forces=forces, modes=modes)


def _plastic_strains(model: Model, steel: Steel) -> list[str]:
    """Residual stresses as initial strains: ccx 2.20 counts initial stresses twice under *PLASTIC and NLGEOM."""
    if model.residual is None:
        return []
    along = GaussPoints.of(model.nodes, model.shells).along(np.array([1.0, 0, 0]))
    unit_strain = (1 + steel.nu) * along[..., :, None] * along[..., None, :] - steel.nu * np.eye(3)
    strain = (
        -(model.residual * steel.fy / steel.E)[..., None] * unit_strain[..., (0, 1, 2, 0, 0, 1), (0, 1, 2, 1, 2, 2)]
    )
    return [
        f"{shell + 1},{point + 1}," + ",".join(f"{value:.7g}" for value in strain[shell, point % 4])
        for shell in np.flatnonzero(model.residual.any(axis=1))
        for point in range(8)
    ]


def collapse_deck(model: Model, steel: Steel, control: Control) -> str:
    """GMNIA of a model whose nodes already hold the imperfection."""
    drive = Drive.of(model, control.relief)
    return _render(
        "gmnia.inp.j2",
        model,
        steel,
        drive.groups,
        [],
        plastic=steel.plastic_table(),
        initial_strains=_plastic_strains(model, steel),
        mm_per_alpha=drive.mm_per_alpha,
        coupling=drive.coupling,
        diagonal=control.relief / drive.mm_per_alpha**2 - len(drive.groups) * drive.coupling,
        travel=[0.0, *(work / drive.mm_per_alpha for work in control.travel)],
        tolerance=control.tolerance,
        end=control.end or len(control.travel),
    )


def with_stress_output(deck: str) -> str:
    """A GMNIA deck that writes stresses and strains on both faces of each shell."""
    return deck[: deck.index("*NODE FILE")] + "*NODE FILE\nU\n*EL FILE\nS,PEEQ\n*END STEP\n"
