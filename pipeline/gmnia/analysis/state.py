"""One case on its way through the stages."""

from dataclasses import dataclass, replace
from functools import cached_property

from gmnia.analysis.failure import describe
from gmnia.analysis.gmnia import Path
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.lba import Buckling
from gmnia.analysis.model_factor import model_factor, tested_modes
from gmnia.base.errors import AnalysisError
from gmnia.beam.solution import BeamSolution
from gmnia.checks import Estimate
from gmnia.checks.estimate import peak_moment
from gmnia.engine.protocol import BucklingJob, SolverName
from gmnia.model import Model
from gmnia.results.findings import Confirmation, Failure, TestedMode
from gmnia.structure import Structure


@dataclass(frozen=True)
class Analysis:
    """What the stages have returned so far. Each stage makes a new one."""

    structure: Structure
    until: str
    estimate: Estimate
    model: Model
    ccx_version: str | None
    solver: SolverName = "ccx"
    """The one that searched."""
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
    """Warnings about the solvers, or why a later stage could not have run, had it been asked for."""
    trouble: AnalysisError | None = None
    solver_seconds: float = 0.0
    under_growing: Buckling | None = None
    """Where loads are held: the LBA of the others on top of them."""
    held_design: float | None = None
    """Where loads are held: the design factor, from a run with the partial factors on those loads."""
    design_is_on_all: bool = False
    """Whether that is a factor on all the loads, as the held ones alone then fail the member."""
    design_run: "Analysis | None" = None
    """The analysis that `held_design` is from."""
    held_modes: tuple[TestedMode, ...] | None = None
    """The modes that gave that run its model factor, which a second solver must not move."""
    rivals: tuple["Analysis", ...] = ()
    """Those of the other combinations that were analysed."""
    unreported: tuple[BucklingJob, ...] = ()
    """Where loads are held: the LBA that gave the imperfections."""
    signed: Path | None = None
    """The governing path, once a second solver has had its say."""
    confirmation: Confirmation | None = None
    critical_confirmation: Confirmation | None = None
    cut_short: bool = False
    """Whether ccx was stopped before it had confirmed, by something other than the model."""

    def with_remarks(self, *remarks: str) -> "Analysis":
        return replace(self, remarks=(*self.remarks, *remarks))

    def with_remarks_of(self, other: "Analysis", label: str) -> "Analysis":
        """Take over those of an analysis that serves it, and whether ccx was stopped in that one."""
        labelled = self.with_remarks(*(f"{label}: {remark}" for remark in other.remarks))
        return replace(labelled, cut_short=self.cut_short or other.cut_short)

    @property
    def path(self) -> Path | None:
        """The lowest. One without a limit might have been lower still, so it comes first."""
        return self.signed or min(self.paths, key=lambda path: path.limit.alpha if path.limit else 0.0, default=None)

    @property
    def variant(self) -> Variant | None:
        return self.path.variant if self.path else next(iter(self.variants), None)

    @cached_property
    def failure(self) -> Failure:
        """How it fails. Ask only once it has a limit."""
        assert self.path and self.buckling
        return describe(self.model, self.structure.steel, self.buckling.static, self.path)

    @cached_property
    def tested_modes(self) -> tuple[TestedMode, ...]:
        assert self.path and self.path.limit
        if self.held_modes is not None:
            return self.held_modes
        return tested_modes(self.structure, self.estimate, self.model, self.failure, self.path.limit.alpha)

    @property
    def gamma_fe(self) -> float:
        return model_factor(self.structure, self.tested_modes)

    @property
    def design_factor(self) -> float | None:
        """Of the GMNIA, with the model factor and the partial factor."""
        if self.trouble or not self.path or not self.path.limit:
            return None
        return self.held_design or self.path.limit.alpha / (self.gamma_fe * self.structure.options.design.gamma_m)

    @cached_property
    def _by_beam_theory(self) -> BeamSolution:
        """Its held and its growing loads are each solved once, for all the points of a curve."""
        return BeamSolution(self.structure).at_factor(1.0)

    def moment(self, alpha: float | None) -> float | None:
        """The peak first-order moment at a load factor, in kNm."""
        if self.structure.has_held_loads and self.structure.members:
            return None if alpha is None else peak_moment(self._by_beam_theory, alpha)
        peak = self.estimate.peak_moment_knm
        return alpha * peak if alpha and peak else None
