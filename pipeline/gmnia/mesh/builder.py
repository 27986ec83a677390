"""A model while its members and joints are being added to it."""

import math
from dataclasses import fields
from typing import Literal

import numpy as np

from gmnia.mesh.markers import markers_of
from gmnia.mesh.surface import Surface
from gmnia.model import BowImperfection, CompressionPart, Gauge, Model, Modes, Panel, Region
from gmnia.shells import LinearForm, Spring
from gmnia.steel.materials import Steel
from gmnia.structure import Structure


class ModelBuilder:
    """Its attributes are the fields of `Model`, which says what each is. They start blank, for the whole surface."""

    def __init__(self, structure: Structure, surface: Surface) -> None:
        self.options, self.length, self.markers = structure.options, structure.length, list(markers_of(structure))
        self.nodes, self.shells, self.thickness = surface.nodes, surface.shells, surface.thickness
        self.load, self.held_load = np.zeros((2, *surface.nodes.shape))
        self.fixed, self.folds = np.zeros(surface.nodes.shape, dtype=bool), np.zeros(len(surface.nodes), dtype=bool)
        self.local_amplitude, self.slenderness = np.zeros((2, len(surface.shells)))
        self.collar, self.layered, self.fine = np.zeros((3, len(surface.shells)), dtype=bool)
        self.steel_number, self.butting = np.zeros((2, len(surface.shells)), dtype=int)
        self.residual, self.steels = np.zeros((len(surface.shells), 4)), [structure.steel]
        self.lies_on = np.full(len(surface.nodes), -1)
        self.mirror_axes, self.gauge_length = {1} if structure.layout else {1, 2}, math.inf
        self.modes = Modes()
        self.constraints: list[LinearForm] = []
        self.rigid_sections: list[LinearForm] = []
        self.springs: list[Spring] = []
        self.members: list[list[np.ndarray]] = []
        self.compression_parts: list[CompressionPart] = []
        self.bows: list[BowImperfection] = []
        self.panels: list[Panel] = []
        self.regions: list[Region] = []
        self.gauges: list[Gauge] = []

    def hold(self, form: LinearForm, stiffness: float = math.inf, role: Literal["point", "deck"] = "point") -> None:
        if stiffness == math.inf and role == "point":
            self.constraints.append(form)
        elif stiffness:
            self.springs.append(Spring(form, stiffness, role))

    def push(self, form: LinearForm, size: float, is_held: bool) -> None:
        load = self.held_load if is_held else self.load
        for freedom, weight in form.items():
            load[freedom] += size * weight

    def give_steel(self, shells: np.ndarray, steel: Steel) -> None:
        if steel not in self.steels:
            self.steels.append(steel)
        self.steel_number[shells] = self.steels.index(steel)

    def finished(self) -> Model:
        """Return the model, without the optional fields that nothing has filled."""
        values = {each.name: getattr(self, each.name) for each in fields(Model) if hasattr(self, each.name)}
        values |= {name: None for name in ("held_load", "residual", "steel_number") if not values[name].any()}
        values["lies_on"] = self.lies_on if self.lies_on.max() >= 0 else None
        values["steels"] = tuple(self.steels) if self.steel_number.any() else ()
        values["mirror_axes"] = tuple(sorted(self.mirror_axes))
        return Model(**values)
