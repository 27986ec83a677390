"""A study's summary as its plots and its page need it: with names, units and words."""

from collections import Counter
from dataclasses import dataclass
from typing import Any

from gmnia.case.display import shown
from gmnia.case.schema import FAMILIES
from gmnia.files.units import unit_of
from gmnia.report.wording import figure, usage

Row = dict[str, Any]
MODEL_NAMES = {"gmnia": "GMNIA", "eurocode": "Eurocode formulas"}
_STATISTICS = {
    "n": "Tests",
    "mean": "Model over test: mean",
    "cov": "Coefficient of variation",
    "lowest": "Lowest",
    "highest": "Highest (above 1 is unsafe)",
    "b": "EN 1990 D8: slope b",
    "v_delta": "Scatter V_delta",
    "k_n": "k_n",
    "k_d_n": "k_d,n",
    "characteristic": "Characteristic over model, r_k / r_t",
    "design": "Design over model, r_d / r_t",
    "m_x": "EN 1993-1-14: test over model, mean m_x",
    "v_x": "Coefficient of variation V_x",
    "gamma_fe": "Model factor gamma_FE",
}


@dataclass(frozen=True)
class Quantity:
    """A result that is a load factor."""

    key: str
    name: str


GMNIA = Quantity("gmnia.alpha_ult", "GMNIA resistance")
EUROCODE = Quantity("estimate.eurocode.alpha_rk", "Eurocode resistance")
CRITICAL = (Quantity("lba.alpha_cr_global", "Global critical load"), Quantity("lba.alpha_cr", "Critical load"))


def key_label(key: str, case: dict[str, Any]) -> str:
    """Such as "Top flange width (mm)" for beam.top_flange.width. `case` tells a load's kind and a list's length."""
    words: list[str] = []
    holder: Any = case
    kind = None
    for step in key.split("."):
        if step.isdecimal():
            items = holder if isinstance(holder, list) else []
            words[-1] = words[-1].removesuffix("s")
            words += [f"no. {int(step) + 1}"] if len(items) != 1 else []
            holder = items[int(step)] if int(step) < len(items) else None
        else:
            words += [] if step in (*FAMILIES, "material", "value") and step != key else [step.replace("_", " ")]
            kind = holder.get("kind") if isinstance(holder, dict) else None
            holder = holder.get(step) if isinstance(holder, dict) else None
    name, unit = " ".join(words), "" if isinstance(holder, str | bool) else unit_of(key, kind)
    name = name if len(name) <= 2 else name.capitalize()  # a symbol keeps its case
    return f"{name} ({unit})" if unit else name


@dataclass(frozen=True)
class StudyView:
    title: str
    until: str
    rows: list[Row]
    labels: dict[str, str]
    """The varied keys of the case, each in words with its unit."""
    name_key: str | None
    """The column that names the rows."""
    loads: list[float]
    """What a load factor of 1 stands for in each row, in `unit`."""
    unit: str
    """Empty where results can only be given as load factors."""
    against_tests: dict[str, Any] | None
    warnings: tuple[str, ...]

    @property
    def varying(self) -> list[str]:
        """The keys that take more than one value."""
        solved = [row for row in self.rows if row["status"] == "ok"]
        return [key for key in self.labels if len({shown(row.get(key)) for row in solved}) > 1]

    @property
    def quantities(self) -> list[Quantity]:
        """What the study found, its own result first."""
        critical = [quantity for quantity in CRITICAL if self.until == "lba" and self.has(quantity.key)][:1]
        return [*critical, *(quantity for quantity in (GMNIA, EUROCODE) if self.has(quantity.key))]

    def has(self, key: str) -> bool:
        return any(row.get(key) for row in self.rows)

    def value(self, row: Row, key: str) -> float | None:
        """A load factor of a row, in `unit`."""
        return row[key] * self.loads[row["case"] - 1] if type(row.get(key)) in (int, float) else None

    def with_unit(self, name: str) -> str:
        return f"{name} ({self.unit or 'load factor'})"

    def name(self, row: Row) -> str:
        return str(row.get(self.name_key or "") or f"Case {row['case']}")


def verdict_counts(rows: list[Row]) -> str | None:
    """One sentence on all the verdicts, or None if no case was judged."""
    judged = [row for row in rows if row.get("verdict.utilisation")]
    if not judged:
        return None
    counts = Counter(row["verdict.outcome"] for row in judged)
    worst = max(judged, key=lambda row: row["verdict.utilisation"])
    basis = "the GMNIA" if worst["verdict.basis"] == "gmnia" else "the Eurocode formulas"
    return (
        f"Verdicts by {basis}: {counts['pass']} pass, {counts['fail']} fail, {len(rows) - len(judged)} open. "
        f"The highest utilisation is {usage(worst['verdict.utilisation'])}, in case {worst['case']}."
    )


def statistics_table(against_tests: dict[str, Any]) -> list[tuple[str, ...]]:
    """A head, and a row for each statistic."""

    def cell(value: float | None) -> str:
        return f"{value:.3f}" if isinstance(value, float) and 0.001 <= value < 100 else figure(value)

    models = [model for model in MODEL_NAMES if against_tests[model]]
    rows = [(name, *(cell(against_tests[model][key]) for model in models)) for key, name in _STATISTICS.items()]
    rows.insert(7, ("Scatter of the inputs V_rt, as given", *[cell(float(against_tests["v_rt"]))] * len(models)))
    return [("", *(MODEL_NAMES[model] for model in models)), *rows] if models else []
