"""gmnia reproduce."""

from typing import Annotated

import typer

from gmnia.base.errors import InputError, Problem
from gmnia.cli.common import JobsOption, OutOption, SolverOption, app, complain, default_folder, progress_bar
from gmnia.cli.studies import Account, Memory, Partition, Setup, SlurmOption, Time, cluster_settings


@app.command()
def reproduce(
    paper: Annotated[
        str,
        typer.Argument(
            metavar="PAPER", help="penelov2025, yordanova2025, kus2012, ilyushenkov2025, makeev2023 or all."
        ),
    ],
    out: OutOption = None,
    quick: Annotated[bool, typer.Option("--quick", help="The analytical parts and a few shell cases.")] = False,
    jobs: JobsOption = None,
    solver: SolverOption = None,
    slurm: SlurmOption = False,
    partition: Partition = None,
    account: Account = None,
    time: Time = None,
    memory: Memory = None,
    setup: Setup = None,
) -> None:
    """Recompute a paper's tables and figures. Running it again resumes.

    \b
    Examples:
      gmnia reproduce makeev2023 --quick
      gmnia reproduce all --slurm --partition short
    """
    from gmnia import papers
    from gmnia.case.messages import suggestion, validated
    from gmnia.papers.workbench import Workbench
    from gmnia.study.solvers import checked_solver
    from gmnia.study.spec import Cluster

    if paper not in (*papers.PAPERS, "all"):
        raise InputError(Problem("PAPER", paper, suggestion(paper, [*papers.PAPERS, "all"])))
    cluster = validated(
        Cluster, cluster_settings(partition=partition, account=account, time=time, memory=memory, setup=setup)
    )
    failures = []
    for name in papers.PAPERS if paper == "all" else [paper]:
        folder = default_folder(name) if out is None else out / name if paper == "all" else out
        bench = Workbench(folder, quick, jobs, cluster if slurm else None, progress_bar, checked_solver(solver))
        print(
            f"{name}: ours over published\n{papers.reproduce(name, bench).to_string(index=False)}\nFigures and comparison.csv: {folder}"
        )
        if bench.pending:
            print(f"{bench.pending} shell cases are with Slurm. Run this command again once they are done.")
        failures += bench.failures
    if failures:
        complain("\n".join(failures))
        raise typer.Exit(1)
