"""The choice of a solver, where a command or a function overrides that of its cases."""

from typing import get_args

from gmnia.base.errors import InputError, Problem
from gmnia.case import Case
from gmnia.fields import plain_word
from gmnia.options import SolverSetting


def checked_solver(solver: str | None) -> str | None:
    if solver is not None and plain_word(solver) not in get_args(SolverSetting):
        raise InputError(Problem("--solver", solver, f"choose from {', '.join(get_args(SolverSetting))}"))
    return solver and plain_word(solver)


def with_solver(case: Case, solver: str | None) -> Case:
    """Return the case with another `analysis.solver`. None leaves its own."""
    if not (solver := checked_solver(solver)):
        return case
    return case.model_copy(update={"analysis": case.analysis.model_copy(update={"solver": solver})})
