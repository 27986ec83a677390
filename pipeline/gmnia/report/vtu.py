"""The mid-surface model and its fields, for ParaView."""

from pathlib import Path

import meshio

from gmnia.analysis.state import Analysis


def write_vtu(analysis: Analysis, folder: Path) -> None:
    model, path = analysis.model, analysis.path
    cells = [("quad8", model.shells)]
    if analysis.buckling and analysis.buckling.modes:
        fields = {f"mode_{i}": mode.shape for i, mode in enumerate(analysis.buckling.modes, start=1)}
        meshio.Mesh(model.nodes, cells, fields, {"thickness": [model.thickness]}).write(folder / "modes.vtu")
    if path and path.increments:
        state, shift = path.failure_state, path.variant.shift
        fields = {"displacement": state.displacement, "imperfection": shift}
        by_cell = {"thickness": [model.thickness], "plastic_strain": [state.plastic_strain]}
        meshio.Mesh(model.nodes + shift, cells, fields, by_cell).write(folder / "failure.vtu")
