"""The GMNIAs of a model's imperfect shapes: side by side on the cores, each dropped once it cannot govern."""

from contextlib import ExitStack, closing
from dataclasses import replace

from gmnia.analysis.gmnia import Path, Run
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.progress import Narrator
from gmnia.analysis.stability import stable_path

# Bays that are expected to fail within this factor of each other may do so in either order.
RIVAL_MARGIN = 1.08


def race(run: Run, jobs: dict[str, Variant]) -> list[Path]:
    """All solvers run at once. If one finds no limit, the unfinished ones are left out.

    The one with the least load is always read next, so the outcome does not depend on which solver is quicker.
    """
    run = replace(run, solver=run.solver.shared(len(jobs)))
    reached, paths = dict.fromkeys(jobs, -1.0), {}
    with ExitStack() as stack:
        runners = {job: stack.enter_context(closing(stable_path(run, variant, job))) for job, variant in jobs.items()}
        while reached:
            job = min(reached, key=reached.__getitem__)
            try:
                reached[job] = next(runners[job])
            except StopIteration as end:
                del reached[job]
                paths[job] = path = end.value
                if path.limit is None:
                    break
                run.found.append(path.limit.alpha)
    return [paths[job] for job in jobs if job in paths]


def collapse(run: Run, variants: tuple[Variant, ...], narrator: Narrator) -> tuple[Path, ...]:
    """The weakest direction first. The other is left out if it is clearly stronger."""
    ordered = sorted(variants, key=lambda variant: variant.expected)
    rivals = len([variant for variant in ordered if variant.expected <= RIVAL_MARGIN * ordered[0].expected])
    paths: list[Path] = []
    # A run without a limit might have been the worst, so the others prove nothing.
    while (done := len(paths)) < len(ordered) and all(path.limit for path in paths):
        if done >= rivals and ordered[done].expected > min(run.found):
            break
        count = max(min(rivals - done, run.solver.side_by_side), 1)
        narrator.collapse(done + 1, max(rivals, done + 1), count)
        paths += race(run, {f"gmnia_{i + 1}" if i else "gmnia": ordered[i] for i in range(done, done + count)})
    return tuple(paths)
