"""ccx confirms the built-in solver: on some sets of cases in full, and on a seeded part of each other one."""

import math
import random
from dataclasses import replace
from functools import partial
from itertools import islice

import pandas as pd
from against_codes import BOTH_FOLDS, JOINTS, SHALLOW_FOLDS, WIDE_FOLDS, jointed_truss, sheared_web
from buckling_curves import curve_members
from defaults import office_cases, random_beams
from details import detailed_members
from evidence import with_rows
from laboratory import TABLES, specimens
from office import MADE_SEEDS, OFFICE_SEEDS, WALLED_SEEDS
from walled_sections import searched_members

from gmnia import load_case
from gmnia.case import shipped_cases
from gmnia.lower import lower
from gmnia.mesh import build_model

# How far apart the two may lie.
MOST_GAP = {"lba": 1e-4, "gmnia": 0.01}
# ccx takes many minutes on a larger first mesh. The shipped cases have such girders, trusses and frames.
MOST_SHELLS = 1500
# Of any other set, a tenth is confirmed.
IN_FULL, OFFICE_MEMBERS = ("shipped_cases", "walled_members"), 100


def _against_codes():
    webs = {f"Web {sizes}": sheared_web(*sizes) for sizes in (*WIDE_FOLDS, *SHALLOW_FOLDS, *BOTH_FOLDS)}
    return webs | {f"Joint {keys}": jointed_truss(*keys) for keys in JOINTS}


SETS = {
    "shipped_cases": lambda: {name: load_case(name) for name in shipped_cases()},
    "office_members": lambda: office_cases(OFFICE_SEEDS),
    "made_members": lambda: office_cases(MADE_SEEDS),
    "walled_members": lambda: office_cases(WALLED_SEEDS),
    "random_beams": random_beams,
    "buckling_curves": curve_members,
    "against_codes": _against_codes,
    "searched": lambda: detailed_members() | searched_members(),
    **{name: partial(specimens, name) for name in TABLES},
}


def _drawn(name, cases):
    """Yield the labels in a seeded order, but those of large meshes last, by their size. The set's name is the seed."""
    large = {}
    for label in random.Random(name).sample(list(cases), len(cases)):
        if (shells := len(build_model(lower(cases[label])).shells)) <= MOST_SHELLS:
            yield label
        else:
            large[label] = shells
    yield from sorted(large, key=large.get)


def _chosen(name):
    cases = SETS[name]()
    if name in IN_FULL:
        return cases
    count = OFFICE_MEMBERS if name == "office_members" else math.ceil(len(cases) / 10)
    return {label: cases[label] for label in islice(_drawn(name, cases), count)}


def _row(bench, label, result):
    """It also tells whether a first path lost its stability, and was seeded."""
    if not result:
        return {"case": label}
    row = {"case": label, "elements": result["mesh.elements"], "criterion": result["gmnia.criterion"]}
    row["seeds"] = len(result["gmnia.bifurcations"])
    for stage, most in MOST_GAP.items():
        if both := result[f"{stage}.confirmation"]:
            row |= {f"{stage}_{solver}": alpha for solver, alpha in both.items()}
            row[f"{stage}_gap"] = both["builtin"] / both["ccx"] - 1
        gap = row.get(f"{stage}_gap", 0)
        # ccx cannot see a loss of stability, and goes on past it.
        is_expected = stage == "gmnia" and row["criterion"] == "bifurcation" and gap < 0
        if (abs(gap) > most and not is_expected) or (stage == "gmnia" and not both):
            bench.failures.append(f"{label}: the two solvers give {both} in the {stage}")
    return row


def confirm(bench, name):
    """Solve the chosen cases of one set as by default, each with its report, and put their rows into the table."""
    bench, cases = replace(bench, solver="auto"), _chosen(name)
    if not cases:  # a table that is not shipped
        return
    study = name if name == "shipped_cases" else f"{name}_confirmed"
    results = bench.solve(study, list(cases.values()), "gmnia", reports=True)
    table = pd.DataFrame([{"set": name} | _row(bench, *each) for each in zip(cases, results, strict=True)])
    with_rows(bench.folder / "two_solvers.csv", bench.stamped(table), 7)
    print(f"{name}: the largest gaps are {table.filter(like='_gap').abs().max().to_dict()}")
