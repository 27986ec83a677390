"""What result.json holds: a typed value from each stage, and the one place that puts them together."""

from collections.abc import Iterator, Mapping
from datetime import datetime, timezone
from typing import Any, Literal

from gmnia.base.record import Record
from gmnia.beam.mass import mass_kg
from gmnia.beam.reactions import Reaction
from gmnia.case import Case
from gmnia.case.project import Project
from gmnia.checks import Estimate
from gmnia.checks.headline import choose_routes
from gmnia.checks.serviceability import DEFLECTION, deflection_check
from gmnia.checks.verdict import Candidate, Verdict, by_formulas, by_gmnia, left_open
from gmnia.version import __version__

FORMAT = 1
UNFACTORED = "the loads name their actions, but no combination gives their factors"
Point = tuple[float, float, float]


class SteelUsed(Record):
    """Stresses are in MPa. The last five keys belong to one law or another."""

    model: str
    E: float
    nu: float
    fy: float
    fu: float
    proportional_limit: float | None = None
    knee: float | None = None
    slopes: tuple[float, ...] | None = None
    n: float | None = None
    hardening_modulus: float | None = None


class MeshSize(Record):
    elements: int
    nodes: int
    notes: tuple[str, ...]


class ModeFound(Record):
    alpha: float
    kind: str
    distortion: float
    """The share of the mode that is plate bending."""
    sections_held: bool


class Confirmation(Record):
    """One load factor, as each of the two solvers found it."""

    builtin: float
    ccx: float


class CriticalLoads(Record):
    alpha_cr: float | None
    """The lowest positive buckling factor of the shells."""
    alpha_cr_global: float | None
    m_cr_knm: float | None
    m_cr_global_knm: float | None
    modes: tuple[ModeFound, ...]
    confirmation: Confirmation | None = None
    """The lowest factor by each solver. Null if one solver ran."""


class Derivation(Record):
    """The steps of EN 1993-1-1 5.3.2(11), with the mode scaled to 1 mm."""

    extension: bool
    """Whether the clause was extended to lateral-torsional buckling."""
    member: str
    section_mm: Point
    n_ed_kn: float
    n_rk_kn: float
    n_cr_kn: float
    alpha_ult_k: float
    slenderness: float
    imperfection_factor: float
    chi: float
    mode_stress_mpa: float
    m_rk_knm: float | None = None
    e0_mm: float | None = None
    mode_moment_knm: float | None = None


class LocalModeUsed(Record):
    alpha: float
    amplitude_mm: float
    point_mm: Point
    sign: int
    leading: bool
    """Whether it was taken in full, with the member's mode at 70 %."""


class BowUsed(Record):
    """A bay that the buckling mode left too straight."""

    member: str
    direction: Literal["sideways", "upright"]
    x_mm: tuple[float, float]
    amplitude_mm: float
    """Its whole bow, the mode's part included."""
    added_mm: float
    rule: str


class BuckleUsed(Record):
    """A row of buckles in a plate, with the amplitude of EN 1993-1-5 Table C.2."""

    plate: str
    against: str
    """The failure that it starts."""
    x_mm: tuple[float, float]
    amplitude_mm: float


class SeedUsed(Record):
    """A little of a mode in which a first run lost its stability."""

    amplitude_mm: float
    point_mm: Point


class ImperfectionUsed(Record):
    method: str | None = None
    amplitude_mm: float | None
    """Of the buckling mode, at `point_mm`, along `sign` times `direction`."""
    rule: str | None = None
    equivalent_mm: float | None = None
    """What 5.3.2(11) gives, beside a given amplitude."""
    curve: str | None = None
    steps: Derivation | None = None
    mode: int | None = None
    point_mm: Point | None = None
    direction: Point | None = None
    residual_stresses: bool | None = None
    sign: int | None = None
    local: LocalModeUsed | None = None
    bows: tuple[BowUsed, ...] = ()
    plates: tuple[BuckleUsed, ...] = ()
    seeds: tuple[SeedUsed, ...] = ()
    growing_factor: float | None = None
    """Where loads are held: the mode and its amplitude are those under them with this times the growing loads."""


class RunTried(Record):
    label: str
    alpha: float | None
    stopped: bool = False
    """Whether it was stopped at `alpha`, once it had carried more than another run."""


class Failure(Record):
    mode: str
    """In words."""
    x_mm: float
    z_mm: float | None = None
    """Both are in the structure's own axes."""
    place: str | None = None
    """In words. On a frame it names the member, and its x is along that."""


class Resistance(Record):
    alpha_ult: float | None
    """The characteristic resistance. Null unless the status is ok."""
    criterion: str | None
    m_ult_knm: float | None
    alpha_rd: float | None
    """alpha_ult over gamma_FE and gamma_M1. With held loads, it is from a run with the partial factors on them too."""
    alpha_first_yield: float | None = None
    """About where the von Mises stress first reaches fy, or in cold-formed steel the proportional limit.

    Null if it never does, or with residual stresses.
    """
    deflection: Literal["vertical", "shortening", "horizontal"] | None = None
    """What the curve's deflection_mm measures."""
    increments: int | None = None
    iterations: int | None = None
    imbalance: float | None = None
    half_model: bool | None = None
    deck: str | None = None
    runs: tuple[RunTried, ...] = ()
    increment: int | None = None
    """The point of the curve at the peak, or the first one past another limit."""
    plastic_strain: float | None = None
    """The largest at any point, in that increment."""
    averaged_strain: float | None = None
    """The largest mean over `gauge_length_mm` there. The strain limit applies to this."""
    gauge_length_mm: float | None = None
    failure: Failure | None = None
    mended: tuple[str, ...] = ()
    """Why the model was made again after a first run, each time that it was."""
    solver: Literal["ccx", "builtin"] | None = None
    """Whose resistance and curve these are."""
    confirmation: Confirmation | None = None
    """Null if one solver ran. If they differ by over 2 %, the lower counts."""
    stable: bool | None = None
    """True if the path was shown to be stable up to its limit; null if that was not tested."""
    bifurcations: tuple[float, ...] = ()
    """The load factors at which earlier runs lost their stability. Each gave one of the imperfection's seeds."""


class CombinationRow(Record):
    name: str
    serviceability: bool
    governs: bool
    """Whether the rest of the result is of this combination."""
    utilisation: float | None
    """For strength; or for deflection, in a serviceability combination."""
    on_growing_loads: bool = False
    overall_utilisation: float | None = None
    """These two are as in the verdict."""
    failure: str | None
    """What gives that utilisation, in words."""
    utilisation_by_formulas: float | None
    alpha_ult: float | None
    """Of its GMNIA."""
    left_out: str | None
    """Why it got no GMNIA, when others did."""
    reactions: tuple[Reaction, ...] = ()
    """In first order, of a combination for strength."""


class Versions(Record):
    gmnia: str
    ccx: str | None
    gmsh: str | None


class NoEstimate(Record):
    """The case failed before beam theory was applied."""

    alpha_cr: None


class Findings(Record):
    """The result of one case. Every alpha is a factor on its loads."""

    format: int
    status: Literal["ok", "no_peak", "failed"]
    error: str | None
    verdict: Verdict
    warnings: tuple[str, ...]
    title: str
    project: Project
    until: Literal["estimate", "mesh", "lba", "gmnia"]
    created: str
    material: SteelUsed
    mass_kg: float
    """From the nominal sizes, without welds."""
    reactions: tuple[Reaction, ...]
    """Of every support and brace, by rising x."""
    combinations: tuple[CombinationRow, ...]
    estimate: Estimate | NoEstimate
    lba: CriticalLoads
    imperfection: ImperfectionUsed
    gmnia: Resistance
    versions: Versions
    timings: dict[str, float]
    """Seconds for each stage."""
    mesh: MeshSize | None = None
    solver_seconds: float | None = None
    confirmation_cut_short: bool = False
    """Whether ccx ran out of time or room, or was killed, before it had confirmed. A study solves such a case again."""
    files: tuple[str, ...] = ()
    """What gmnia wrote in the result's folder."""


NO_RESISTANCE = Resistance(
    alpha_ult=None,
    criterion=None,
    m_ult_knm=None,
    alpha_rd=None,
    failure=None,
    solver=None,
    confirmation=None,
    stable=None,
)


# By the name of each combination that was analysed, or None for a case without: its alpha_ult and its design value.
ByShells = Mapping[str | None, tuple[float | None, Candidate | None]]


def _verdict(until: str, estimate: Estimate | NoEstimate, shells: ByShells) -> Verdict:
    if not isinstance(estimate, Estimate):
        return left_open("the case could not be analysed", ("Everything",))
    if until == "estimate":
        return by_formulas(estimate)
    if candidate := shells.get(estimate.combination, (None, None))[1]:
        return by_gmnia(estimate, candidate)
    reason = "the GMNIA gave no resistance" if until == "gmnia" else "the run was stopped before the GMNIA"
    return left_open(reason, estimate.not_checked)


def _combination_rows(case: Case, until: str, estimate: Estimate, shells: ByShells) -> Iterator[CombinationRow]:
    estimates = {each.combination: each for each in estimate.of_combinations}
    for combination in case.combinations:
        name = combination.name
        if combination.serviceability:
            own = estimate.but(checks={DEFLECTION: deflection_check(case, [combination])})
            own = own.but(checks=choose_routes(own.checks))
        else:
            own = estimates[name].but(checks={key: c for key, c in estimates[name].checks.items() if key != DEFLECTION})
        formulas, was_run = by_formulas(own), until == "gmnia" and name in shells
        verdict = _verdict(until, own, shells) if was_run else formulas
        spared = until == "gmnia" and not was_run and not combination.serviceability
        reason = (
            "by the formulas it is too far from governing"
            if shells.get(estimate.combination, (None, None))[0]
            else "another gave no resistance"
        )
        yield CombinationRow(
            name=name,
            serviceability=combination.serviceability,
            governs=name == estimate.combination,
            utilisation=verdict.utilisation,
            failure=verdict.governs,
            **verdict.model_dump(include={"on_growing_loads", "overall_utilisation"}, exclude_unset=True),
            utilisation_by_formulas=formulas.utilisation,
            alpha_ult=shells.get(name, (None, None))[0],
            left_out=reason if spared else None,
            reactions=() if combination.serviceability else own.reactions,
        )


def assemble(case: Case, until: str, shells: ByShells | None = None, **found: Any) -> Findings:
    """The findings of the stages that ran, by their keys. Those of the other stages are null."""
    steel = case.steel
    law = {"model": steel.model, "E": steel.E, "nu": steel.nu, "fy": steel.fy, "fu": steel.fu, **steel.parameters}
    blank: dict[str, Any] = {
        "format": FORMAT,
        "status": "ok",
        "error": None,
        "warnings": (),
        "title": case.title,
        "project": case.project.model_dump(),
        "until": until,
        "created": datetime.now(timezone.utc).isoformat(timespec="seconds"),
        "material": law,
        "mass_kg": mass_kg(case),
        "reactions": found["estimate"].reactions if "estimate" in found else (),
        "estimate": NoEstimate(alpha_cr=None),
        "lba": CriticalLoads(alpha_cr=None, alpha_cr_global=None, m_cr_knm=None, m_cr_global_knm=None, modes=()),
        "imperfection": ImperfectionUsed(amplitude_mm=None),
        "gmnia": NO_RESISTANCE,
        "versions": Versions(gmnia=__version__, ccx=None, gmsh=None),
        "timings": {},
    }
    parts = blank | {key: value for key, value in found.items() if value is not None}
    verdict = _verdict(until, parts["estimate"], shells or {})
    of_estimate = found["estimate"].warnings if "estimate" in found else ()
    of_formulas = found["estimate"].doubts if "estimate" in found and verdict.basis == "formulas" else ()
    said = (*case.warnings, *of_estimate, *of_formulas, *found.get("warnings", ()), found.get("error"))
    parts["warnings"] = tuple(dict.fromkeys(filter(None, said)))
    parts["verdict"] = left_open(UNFACTORED, verdict.not_checked) if case.is_unfactored else verdict
    rows = _combination_rows(case, until, found["estimate"], shells or {}) if "estimate" in found else ()
    parts["combinations"] = tuple(rows)
    return Findings.model_validate(parts)
