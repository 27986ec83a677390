"""The built-in solver against ccx, on the shipped cases and on office members."""

import pandas as pd
from office import office_member

from gmnia import load_case
from gmnia.case import shipped_cases

SEEDS = (*range(50), *range(100, 140), *range(200, 208), 300, 301)
# How far apart the two may lie.
MOST_GAP = {"lba": 1e-4, "gmnia": 0.01}


def two_solvers(bench, seeds=SEEDS):
    """Each case is solved by both, as by default. The table also tells which lost their stability on a first path."""
    cases = {name: load_case(name) for name in shipped_cases()}
    cases |= {case.title: case for case in (load_case(office_member(seed)) for seed in seeds)}
    rows = []
    for name, result in zip(cases, bench.solve("two_solvers", list(cases.values()), "gmnia"), strict=True):
        row = {"case": name, "seeds": result and len(result["gmnia.bifurcations"])}
        for stage, most in MOST_GAP.items() if result else ():
            if both := result[f"{stage}.confirmation"]:
                row |= {f"{stage}_{solver}": alpha for solver, alpha in both.items()}
                row[f"{stage}_gap"] = both["builtin"] / both["ccx"] - 1
            if abs(row.get(f"{stage}_gap", 0)) > most or (stage == "gmnia" and not both):
                bench.failures.append(f"{name}: the two solvers give {both} in the {stage}")
        rows.append(row)
    table = pd.DataFrame(rows)
    table.to_csv(bench.folder / "two_solvers.csv", index=False, float_format="%.7g")
    print(f"Largest gaps: {table.filter(like='_gap').abs().max().to_dict()}. {(table.seeds > 0).sum()} were seeded.")
