"""Which solvers a setting of `analysis.solver` stands for, on this machine."""

from gmnia.engine.ccx.process import has_ccx
from gmnia.engine.protocol import SolverName


def solvers_for(setting: str) -> tuple[SolverName, ...]:
    """The one that searches, then any that confirms."""
    if setting == "ccx":
        return ("ccx",)
    return ("builtin", "ccx") if setting == "auto" and has_ccx() else ("builtin",)
