"""Commands on many cases: sweep, status, task."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from gmnia.cli.common import JobsOption, OutOption, SolverOption, app, default_folder, progress_bar, warn

if TYPE_CHECKING:
    from gmnia.study.summary import Summary

FolderArgument = Annotated[Path, typer.Argument(metavar="DIR", help="The folder of a sweep.")]
SlurmOption = Annotated[bool, typer.Option("--slurm", help="Submit job arrays to Slurm, and return.")]
Partition = Annotated[str | None, typer.Option(help="Cluster: partition or queue.")]
Account = Annotated[str | None, typer.Option(help="Cluster: account.")]
Time = Annotated[str | None, typer.Option(help="Cluster: minutes or HH:MM:SS for each task.")]
Memory = Annotated[str | None, typer.Option(help="Cluster: GB for each task.")]
Setup = Annotated[list[str] | None, typer.Option(help='Cluster: a line to run first, such as "module load calculix".')]
CheckOption = Annotated[bool, typer.Option("--check", help="Exit with status 3 unless every verdict is pass.")]
MOST_LISTED = 20


def cluster_settings(**flags: Any) -> dict[str, Any]:
    return {name: value for name, value in flags.items() if value is not None and value != []}


def _unused_flags(cluster: dict[str, Any], jobs: int | None, slurm: bool, script: str | None) -> Iterator[str]:
    if slurm and script:
        yield f"--script {script} is not used, as --slurm is given."
    if jobs and (slurm or script):
        yield "--jobs is not used on a cluster: --throttle limits the tasks there."
    if cluster and not (slurm or script):
        yield f"Without --slurm or --script the study runs here, and does not use --{', --'.join(cluster)}."


def _list_faults(rows: list[dict[str, Any]]) -> None:
    faults = [row for row in rows if row.get("error")]
    for row in faults[:MOST_LISTED]:
        print(f"case {row['case']} ({row['status']}): {'; '.join(row['error'].splitlines())}", file=sys.stderr)
    if len(faults) > MOST_LISTED:
        print(f"and {len(faults) - MOST_LISTED} more: see summary.csv", file=sys.stderr)


def _print_state(summary: "Summary", folder: Path) -> None:
    from gmnia.report.study_view import statistics_table, verdict_counts

    counts = summary.counts
    if summary.against_tests:
        for name, *values in statistics_table(summary.against_tests.to_dict()):
            print(f"{name:42}" + "".join(f"{value:>19}" for value in values))
        for sentence in summary.against_tests.warnings:
            warn(sentence)
    elif verdicts := verdict_counts(summary.rows):
        print(verdicts)
    states = ["done", "running", "queued", "failed", *(state for state in ("invalid", "waiting") if counts[state])]
    print(f"{len(summary.rows)} cases: " + ", ".join(f"{counts[state]} {state}" for state in states))
    if warned := sum(bool(row.get("warnings")) and row["status"] == "ok" for row in summary.rows):
        print(f"{warned} of those done have warnings.")
    if summary.unwritten:
        warn(summary.unwritten)
    print(f"Summary: {folder / 'summary.csv'}" + ("" if summary.unwritten else f" and {folder / 'summary.html'}"))


def _exit_unless_all_pass(summary: "Summary") -> None:
    if any(row.get("verdict.outcome") != "pass" for row in summary.rows):
        raise typer.Exit(3)


@app.command()
def sweep(
    study: Annotated[str, typer.Argument(metavar="STUDY", help="A study file, or a shipped study's name.")],
    out: OutOption = None,
    jobs: JobsOption = None,
    until: Annotated[
        str | None, typer.Option(metavar="estimate|mesh|lba|gmnia", help="In place of the file's.")
    ] = None,
    dry_run: Annotated[bool, typer.Option("--dry-run", help="Check and list the cases; solve nothing.")] = False,
    keep_solver_files: Annotated[bool, typer.Option("--keep-solver-files", help="Keep decks and raw results.")] = False,
    check: CheckOption = False,
    solver: SolverOption = None,
    slurm: SlurmOption = False,
    script: Annotated[
        str | None, typer.Option(metavar="pbs|torque|sge|lsf", help="Write array scripts to submit yourself.")
    ] = None,
    partition: Partition = None,
    account: Account = None,
    time: Time = None,
    memory: Memory = None,
    cpus: Annotated[int | None, typer.Option(help="Cluster: cores for each task.")] = None,
    throttle: Annotated[int | None, typer.Option(help="Cluster: most tasks at once.")] = None,
    bundle: Annotated[int | None, typer.Option(help="Cluster: cases in each task.")] = None,
    setup: Setup = None,
    scratch: Annotated[str | None, typer.Option(help="Cluster: a folder on the node to solve in.")] = None,
) -> None:
    """Run a study. Running it again solves only what is missing, failed or changed.

    \b
    Examples:
      gmnia sweep tapers --dry-run
      gmnia sweep girders.toml --jobs 4
      gmnia sweep girders.toml --slurm --partition short --setup "module load calculix"
    """
    from gmnia.study.spec import load_study
    from gmnia.study.sweep import run_study

    flags = cluster_settings(
        partition=partition,
        account=account,
        time=time,
        memory=memory,
        cpus=cpus,
        throttle=throttle,
        bundle=bundle,
        setup=setup,
        scratch=scratch,
    )
    changes = {f"cluster.{name}": value for name, value in flags.items()}
    loaded = load_study(study, changes | cluster_settings(until=until, keep_solver_files=keep_solver_files or None))
    loaded = loaded.solved_by(solver)
    invalid = [
        {"case": i, "status": "invalid", "error": row.error} for i, row in enumerate(loaded.rows, start=1) if row.error
    ]
    _list_faults(invalid)
    for sentence in (*loaded.warnings, *_unused_flags(flags, jobs, slurm, script)):
        warn(sentence)
    if dry_run:
        for number, row in enumerate(loaded.rows, start=1):
            print(
                number,
                ", ".join(f"{key} = {value}" for key, value in row.varied.items()),
                *(["(invalid)"] if row.error else []),
            )
            for sentence in row.case.warnings if row.case else ():
                warn(f"case {number}: {sentence}")
    if dry_run or len(invalid) == len(loaded.rows):
        raise typer.Exit(2 if invalid else 0)
    folder = out or default_folder(study)
    with progress_bar() as progress:
        done = run_study(loaded, folder, jobs, "slurm" if slurm else script, progress)
    _list_faults([row for row in done.summary.rows if row["status"] != "invalid"])
    if done.jobs:
        print(
            f"Submitted {done.solved} cases as {len(done.jobs)} tasks. You may log off; `gmnia status {folder}` collects them."
        )
    elif done.scripts:
        print("Submit these, then collect the results with `gmnia status`:", *done.scripts, sep="\n  ")
    else:
        print(f"Solved {done.solved} now.")
    _print_state(done.summary, folder)
    if check:
        _exit_unless_all_pass(done.summary)
    if done.summary.counts["failed"] or invalid:
        raise typer.Exit(1)


@app.command()
def status(folder: FolderArgument, check: CheckOption = False) -> None:
    """Count a study's done, running, queued and failed cases, and bring its summary up to date.

    \b
    Example:
      gmnia status results/tapers
    """
    from gmnia.study.store import Store
    from gmnia.study.sweep import collect

    store = Store.open(folder)
    summary = collect(store)
    _list_faults(summary.rows)
    for sentence in store.plan.get("warnings", ()):
        warn(sentence)
    _print_state(summary, folder)
    if check:
        _exit_unless_all_pass(summary)


@app.command()
def task(folder: FolderArgument, number: Annotated[int, typer.Argument(metavar="N", help="From 1.")]) -> None:
    """Solve task N of a study. The scripts of `gmnia sweep --script` call this."""
    from gmnia.study.cluster import run_task
    from gmnia.study.store import Store

    run_task(Store.open(folder), number)
