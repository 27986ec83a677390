"""One case on its way through the stages."""

from dataclasses import dataclass

from gmnia.analysis.gmnia import Path
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.lba import Buckling
from gmnia.case import Case
from gmnia.checks import Estimate
from gmnia.errors import AnalysisError
from gmnia.model import Model


@dataclass(frozen=True)
class Analysis:
    """What the stages have returned so far. Each stage makes a new one."""

    case: Case
    until: str
    estimate: Estimate
    model: Model
    ccx_version: str | None
    buckling: Buckling | None = None
    variants: tuple[Variant, ...] = ()
    paths: tuple[Path, ...] = ()
    mended: tuple[str, ...] = ()
    """Why the model was made again, each time that it was."""
    spent: int = 0
    """Newton iterations on the earlier models."""
    unmended: str | None = None
    """What was still wrong with the last one."""
    remarks: tuple[str, ...] = ()
    """Why a later stage could not have run, had it been asked for."""
    trouble: AnalysisError | None = None
    solver_seconds: float = 0.0

    @property
    def path(self) -> Path | None:
        """The lowest. One without a limit might have been lower still, so it comes first."""
        return min(self.paths, key=lambda path: path.limit.alpha if path.limit else 0.0, default=None)

    @property
    def variant(self) -> Variant | None:
        return self.path.variant if self.path else next(iter(self.variants), None)

    def moment(self, alpha: float | None) -> float | None:
        """The peak first-order moment at a load factor, in kNm."""
        peak = self.estimate.peak_moment_knm
        return alpha * peak if alpha and peak else None
