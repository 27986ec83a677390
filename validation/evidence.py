"""Where the long checks keep their tables. Each row names the version and the solver that gave it."""

import shutil
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from gmnia.papers import PAPERS
from gmnia.papers.workbench import Workbench

PUBLISHED = Path("results/validation")
# The package has this table, as its model factors are read from it.
LABORATORY = Path("pipeline/gmnia/checks/laboratory.csv")


def with_rows(path: Path, rows: pd.DataFrame, digits: int = 5) -> None:
    """Put rows into a table, in place of any that begin with the same name."""
    if path.exists():
        old, key = pd.read_csv(path), rows.columns[0]
        rows = pd.concat([old[~old[key].isin(rows[key])], rows])
    rows.to_csv(path, index=False, float_format=f"%.{digits}g")


@dataclass
class Evidence(Workbench):
    """The built-in solver does the bulk. `replace(bench, solver="auto")` has ccx confirm, and shares the failures."""

    solver: str | None = "builtin"

    def stamped(self, table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(**self.provenance)

    def write(self, name: str, table: pd.DataFrame, digits: int = 5) -> None:
        path = self.folder / f"{name}.csv"
        path.parent.mkdir(parents=True, exist_ok=True)
        self.stamped(table).to_csv(path, index=False, float_format=f"%.{digits}g")


def _copy_tables_and_figures(source: Path, target: Path) -> None:
    for path in (*source.glob("*.csv"), *source.glob("*.png")):
        target.mkdir(exist_ok=True)
        if path.name == LABORATORY.name:
            with_rows(LABORATORY, pd.read_csv(path))
        else:
            shutil.copy(path, target)


def publish(bench: Evidence) -> None:
    """Copy all that `make validate`, `make paper` and `make bench` have left in results/ to where the manual has it."""
    for source in (bench.folder, bench.folder.with_name("bench")):
        _copy_tables_and_figures(source, PUBLISHED)
    for paper in PAPERS:
        _copy_tables_and_figures(bench.folder.with_name(paper), PUBLISHED / paper)
    if (bench.folder / "gallery.md").exists():
        shutil.copy(bench.folder / "gallery.md", "docs")
        shutil.copytree(bench.folder / "gallery", "docs/gallery", dirs_exist_ok=True)
