"""What the shipped and the office cases give without a solver: their estimates, warnings and decks.

A snapshot guards against change, and proves nothing right. `python tests/snapshots.py` lists what has moved, and
`python tests/snapshots.py --store` takes the present values, once each change is understood.
"""

import hashlib
import json
import lzma
import math
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import numpy as np
from office import OFFICE_SEEDS, office_member

from gmnia import estimate, load_case
from gmnia.base.machine import usable_cores
from gmnia.case import shipped_cases
from gmnia.engine.bricks import expand
from gmnia.engine.ccx.decks import buckling_deck, collapse_deck
from gmnia.engine.protocol import Control
from gmnia.lower import lower
from gmnia.mesh import build_model

STORE = Path(__file__).parent / "snapshots.json.xz"
NAMES = (*shipped_cases(), *(f"office {seed}" for seed in OFFICE_SEEDS))
# Critical factors come from eigenproblems, whose last digits differ between builds of LAPACK.
TOLERANCE = 1e-6
_NUMBER = re.compile(r"-?\d+\.?\d*(?:e[+-]?\d+)?")


def leaves(value, key=""):
    """Every value of nested tables and lists, by its dotted key."""
    if not isinstance(value, dict | list):
        return {key: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {k: v for name, item in items for k, v in leaves(item, f"{key}.{name}".lstrip(".")).items()}


def deck_digest(deck):
    """Its words as a hash, and a sum of the numbers under each keyword, which round-off leaves as it is."""
    sums = {}
    for card in re.split(r"\n(?=\*[A-Z])", deck):
        head, _, body = card.partition("\n")
        numbers = np.abs(np.array(_NUMBER.findall(body), dtype=float))
        keyword = head.partition(",")[0]
        # The weights make the order count.
        sums[keyword] = sums.get(keyword, 0.0) + float(numbers @ (2 + np.sin(np.arange(len(numbers)))))
    return {"words": hashlib.sha256(_NUMBER.sub("0", deck).encode()).hexdigest()[:16], **sums}


def snapshot(name):
    case = load_case(office_member(int(name.split()[1])) if name.startswith("office ") else name)
    result = estimate(case).data
    kept = {key: result[key] for key in ("verdict", "warnings", "mass_kg", "reactions", "combinations", "estimate")}
    governing = [each for each in case.combinations if each.name == result["estimate"].get("combination")]
    model = build_model(lower(case.combined(governing[0]) if governing else case))
    bricks = expand(model)
    kept["decks"] = {
        "lba": deck_digest(buckling_deck(bricks, case.steel, 1.0, 4)),
        "gmnia": deck_digest(collapse_deck(bricks, case.steel, Control((1.0, 2.0), 1e3))),
    }
    return leaves(kept)


@cache
def stored():
    return json.loads(lzma.decompress(STORE.read_bytes()))


def differences(old, new, tolerance=TOLERANCE):
    """The old and the new value of each key that differs."""

    def same(one, other):
        if isinstance(one, float) and isinstance(other, float):
            return math.isclose(one, other, rel_tol=tolerance, abs_tol=1e-5)
        return one == other

    pairs = {key: (old.get(key), new.get(key)) for key in old | new}
    return {key: pair for key, pair in pairs.items() if not same(*pair)}


def take_all(jobs=None):
    with ProcessPoolExecutor(jobs or usable_cores()) as pool:
        return dict(zip(NAMES, pool.map(snapshot, NAMES), strict=True))


def moved(taken):
    """A line for each value that is not the stored one."""
    return [
        f"{name}: {key} was {old!r}, and is {new!r}"
        for name, values in taken.items()
        for key, (old, new) in differences(stored().get(name, {}), values).items()
    ]


if __name__ == "__main__":
    if "--store" in sys.argv:
        STORE.write_bytes(lzma.compress(json.dumps(take_all()).encode()))
    else:
        sys.exit("\n".join(moved(take_all())) or 0)
