"""Input decks. They hold numbers only: no text of the user's reaches the solver."""

from typing import Any

import numpy as np

from gmnia.base.resources import template
from gmnia.engine.bricks import Bricks
from gmnia.engine.ccx.equations import Drive
from gmnia.engine.properties import initial_strains, rigid_stiffness, support_stiffness, weld_moduli
from gmnia.engine.protocol import Control
from gmnia.shells import LinearForm, Shells, normalised
from gmnia.steel.materials import Steel


def number(value: float) -> str:
    """ccx reads 20 characters of a number and drops the rest, exponent and all."""
    return f"{value:.12g}"


def equation(terms: LinearForm) -> str:
    return "\n".join([str(len(terms)), *(f"{node + 1},{axis + 1},{number(w)}" for (node, axis), w in terms.items())])


def _stiffness(value: float) -> str:
    """*SPRING takes a line without a decimal point for its line of freedoms."""
    return f"{value:.12e}"


def _weld_sets(bricks: Bricks, numbers: np.ndarray, E: float) -> list[tuple[list[float], list[list[int]]]]:
    """Elastic constants, each set with its elements."""
    moduli, kind = weld_moduli(bricks, E)
    rows, half = np.column_stack([numbers, bricks.welds + 1]), np.tril_indices(6)
    return [(constants[half].tolist(), rows[kind == i].tolist()) for i, constants in enumerate(moduli)]


def _element_numbers(bricks: Bricks) -> list[np.ndarray]:
    """Of the bricks and of the welds. They are mingled, because ccx gives each thread an equal run of numbers."""
    counts = len(bricks.elements), len(bricks.welds)
    order = np.argsort(np.concatenate([np.linspace(0, 1, count) for count in counts]), kind="stable")
    return np.split(np.argsort(order) + 1, counts[:1])


def _support_stiffnesses(model: Shells, rigid: float) -> dict[float, list[int]]:
    """The supports' numbers by the stiffness on their normalised sums."""
    groups: dict[float, list[int]] = {}
    for i, support in enumerate(model.supports):
        groups.setdefault(support_stiffness(support, rigid), []).append(i)
    return groups


def _materials(bricks: Bricks, steel: Steel, numbers: np.ndarray) -> list[tuple[str, Steel | None, list[int]]]:
    """A name, the steel and its bricks. A collar has none, as it stays elastic."""
    model = bricks.model
    collar, steels = model.mask(model.collar)[bricks.shell_of], model.steels or (steel,)
    own = model.mask(model.steel_number)[bricks.shell_of]
    groups = [(f"STEEL{i + 1 if i else ''}", each, ~collar & (own == i)) for i, each in enumerate(steels)]
    return [
        (name, each, numbers[mask].tolist()) for name, each, mask in [("COLLAR", None, collar), *groups] if mask.any()
    ]


def _forces(bricks: Bricks, load: np.ndarray | None) -> LinearForm:
    return (
        {}
        if load is None
        else bricks.spread({(node, axis): load[node, axis] for node, axis in np.argwhere(load).tolist()})
    )


def _render(
    name: str, bricks: Bricks, steel: Steel, sums: list[LinearForm], ties: list[LinearForm], **values: Any
) -> str:
    """Spare nodes follow the model's supports, then `sums`; one more is left over. `ties` are kept exactly."""
    model, first = bricks.model, len(bricks.nodes)
    sums = [*(normalised(support.terms) for support in model.supports), *sums]
    equations = [{(first + i, 0): -1.0} | bricks.spread(terms) for i, terms in enumerate(sums)]
    equations += [*ties, *bricks.equations()]
    numbers, weld_numbers = _element_numbers(bricks)
    return template(name, n=number, stiffness=_stiffness).render(
        nodes=[f"{i},{number(x)},{number(y)},{number(z)}" for i, (x, y, z) in enumerate(bricks.nodes.tolist(), 1)],
        bricks=np.column_stack([numbers, bricks.elements + 1]).tolist(),
        materials=_materials(bricks, steel, numbers),
        welds=_weld_sets(bricks, weld_numbers, steel.E),
        solids=len(numbers) + len(weld_numbers),
        cut=(bricks.on_cut() + 1).tolist(),
        equations=map(equation, equations),
        spare=range(first + 1, first + len(sums) + 2),
        supports=len(model.supports),
        springs=_support_stiffnesses(model, rigid_stiffness(model, steel)),
        held_load=_forces(bricks, model.held_load),
        steel=steel,
        **values,
    )


def buckling_deck(bricks: Bricks, steel: Steel, reference: float, modes: int, hold_shape: bool = False) -> str:
    """LBA under the model's growing loads times `reference`, on top of its standing ones."""
    forces = _forces(bricks, reference * bricks.model.load)
    ties = bricks.shape_equations() if hold_shape else []
    return _render("lba.inp.j2", bricks, steel, [], ties, forces=forces, modes=modes, buckling=True)


def _plastic_strains(bricks: Bricks, steel: Steel) -> list[str]:
    """Residual stresses as initial strains: ccx 2.20 counts initial stresses twice under *PLASTIC and NLGEOM."""
    model, numbers = bricks.model, _element_numbers(bricks)[0]
    if model.residual is None:
        return []
    strain = initial_strains(model, steel)
    return [
        f"{number},{point + 1}," + ",".join(f"{value:.7g}" for value in strain[shell, point % 4])
        for number, shell in zip(numbers, bricks.shell_of, strict=True)
        if model.residual[shell].any()
        for point in range(8)
    ]


def time_line(end: float) -> str:
    """The first, the whole, the least and the largest time increment. A planned step takes a time of 1."""
    return ",".join(map(number, (min(1, end), end, min(0.002, end), 1)))


def collapse_deck(bricks: Bricks, steel: Steel, control: Control) -> str:
    """GMNIA of a model whose nodes already hold the imperfection."""
    drive = Drive.of(bricks.model, control.relief)
    return _render(
        "gmnia.inp.j2",
        bricks,
        steel,
        drive.groups,
        [],
        plastic=True,
        initial_strains=_plastic_strains(bricks, steel),
        mm_per_alpha=drive.mm_per_alpha,
        coupling=drive.coupling,
        diagonal=control.relief / drive.mm_per_alpha**2 - len(drive.groups) * drive.coupling,
        travel=[0.0, *(work / drive.mm_per_alpha for work in control.travel)],
        tolerance=control.tolerance,
        time=time_line(len(control.travel)),
    )
