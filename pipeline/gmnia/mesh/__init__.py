"""Shell models. Each family has one generator here, and all return the same `Model`."""

from collections.abc import Callable

from gmnia.case import Case
from gmnia.mesh.beam import beam_model
from gmnia.mesh.column import column_model
from gmnia.mesh.truss import truss_model
from gmnia.model import Model

_GENERATORS: dict[str, Callable[[Case], Model]] = {"beam": beam_model, "truss": truss_model, "column": column_model}


def build_model(case: Case) -> Model:
    return _GENERATORS[case.family](case)
