"""What must hold for every pair of features. Each law takes a drawn case, changes it, and compares the two.

`make test` tries a share of the seeds, and `make validate` all. `python tests/laws.py 17 230` tries those two.
"""

import math
import random
import re
import sys
from concurrent.futures import ProcessPoolExecutor
from copy import deepcopy

import numpy as np
from balance import reactions_balance, shells_agree
from feature_pairs import block_of, draw, length_of

from gmnia import InputError, estimate, parse_case
from gmnia.base.machine import usable_cores

SEEDS = range(5100)
FACTORS = ("estimate.alpha_cr", "estimate.alpha_yield", "estimate.eurocode.alpha_rk", "estimate.eurocode.alpha_rd")
DETAILS = ("stiffeners", "longitudinal_stiffeners", "openings", "haunches", "segments", "cover_plates", "copes")
# Beyond this, a factor says only that the failure never comes.
NEVER = 1e4


def found(data):
    result = estimate(parse_case(data))
    factors = {key: min(result[key] or NEVER, NEVER) for key in FACTORS if key in result}
    # A C or a Z has only the direct strength method, and a section that is given by its walls has no rule at all.
    compared = [check for check in result["estimate.checks"].values() if check["applies"]]
    for key in set(FACTORS) - set(factors):
        factors[key] = min([NEVER, *(check[key.rpartition(".")[2]] or NEVER for check in compared)])
    return factors | {"warnings": result.warnings, "class": result["estimate.section_class"]}


def assert_same(one, other, tolerance, keys=FACTORS):
    for key in keys:
        assert math.isclose(one[key], other[key], rel_tol=tolerance), f"{key} goes from {one[key]} to {other[key]}"


def wording(result):
    return sorted(re.sub(r"[\d.]+", "", words) for words in result["warnings"])


def is_told(*results):
    """Whether a warning says that restraints were merged or left out."""
    return any(re.search("merged|same height|does not hold|one point", w) for each in results for w in each["warnings"])


def changed(data, **blocks):
    return deepcopy(data) | blocks


def _times(load, factor):
    sizes = {key: np.multiply(factor, load[key]).tolist() for key in ("value", "left", "right") if key in load}
    return load | (sizes or {"value": factor})


def split_by_value(pick, data):
    parts = [_times(load, share) for load in data["loads"] for share in pick.choice([(0.3, 0.7), (1.5, -0.5)])]
    assert_same(found(data), found(changed(data, loads=parts)), 1e-6)


def split_by_length(pick, data):
    loads = []
    for load in data["loads"]:
        x1, x2 = load.get("x1", 0), load.get("x2", 4400 if "frame" in data else length_of(data))
        cuts = sorted(round(pick.uniform(x1 + 20, x2 - 20)) for _ in range(3))
        edges = [{"x1": x1, "x2": cuts[0]}, {"x1": cuts[0], "x2": cuts[2] + 2}, {"x1": cuts[2] + 2}]
        for edge in edges if isinstance(load.get("value"), list) else ():
            edge["value"] = np.interp([edge["x1"], edge.get("x2", x2)], [x1, x2], load["value"]).tolist()
        loads += [load | each for each in edges] if load["kind"] == "udl" else [load]
    # The cuts move the stations at which the peak moment under a linear load is looked for.
    is_linear = any(isinstance(load.get("value"), list) for load in data["loads"])
    assert_same(found(data), found(changed(data, loads=loads)), 1e-3 if is_linear else 1e-6)


def reordered_with_a_zero(pick, data):
    zero = {"kind": "point", "x": 1234, "value": 0, "height": "top"} | (
        {"member": "rafters"} if "frame" in data else {}
    )
    one, other = (
        found(data),
        found(changed(data, loads=[zero, *data["loads"][::-1]], restraints=data["restraints"][::-1])),
    )
    assert is_told(one) or assert_same(one, other, 1e-6) is None


def _mirror_image(item, length):
    item = dict(item)
    if "x" in item:
        item["x"] = [length - x for x in item["x"]] if isinstance(item["x"], list) else length - item["x"]
    if "x1" in item:
        item["x1"], item["x2"] = length - item["x2"], length - item["x1"]
    for key in ("depth", "value"):
        if isinstance(item.get(key), list):
            item[key] = item[key][::-1]
    if "hinges" in item:
        item["hinges"] = [length - x for x in item["hinges"]]
    if "end" in item:
        item["end"] = {"left": "right", "right": "left"}.get(item["end"], "both")
    if item.get("kind") == "moment":
        item["value"] = -item["value"]
    ends = {new: item.pop(old) for old, new in (("left", "right"), ("right", "left")) if old in item}
    return item | ends


def _carried_to_the_right(load):
    """A force that enters a member runs to its left end. Less one that runs from end to end, it runs to the right one."""
    if load["kind"] == "axial" and "x" in load:
        return [_times(load, -1), {"kind": "axial", "value": load["value"]}]
    return [load]


def mirrored(pick, data):
    other = deepcopy(data)
    if "frame" in data:
        for item in (*other["loads"], *other["restraints"]):
            item.update(
                {"member": re.sub("left|right", lambda m: "left" if m[0] == "right" else "right", item["member"])}
                if "member" in item
                else {}
            )
            item.update(_times(item, -1) if item.get("direction") == "x" or item["kind"] == "moment" else {})
    else:
        length, block = length_of(data), block_of(other)
        for owner, keys in ((other, ("loads", "restraints")), (block, DETAILS)):
            owner.update({key: [_mirror_image(item, length) for item in owner[key]] for key in keys if key in owner})
        image = _mirror_image(block, length)
        block.clear()
        block.update(image)
        if "truss" not in data and parse_case(data).member.root is None:
            other["loads"] = [each for load in other["loads"] for each in _carried_to_the_right(load)]
    one, other = found(data), found(other)
    assert is_told(one) or assert_same(one, other, 2e-3) is None


def _another_hold(pick, data):
    """A rigid restraint, and the key by which it becomes a spring."""
    place = {"x": [round(length_of(data) * pick.uniform(0.02, 0.4 if "frame" in data else 0.98))]}
    place |= {"member": "rafters"} if "frame" in data else {}
    kinds = (
        ["lateral"] if "truss" in data else ["lateral", "twist", "continuous"] + ["vertical"] * ("frame" not in data)
    )
    kind, height = pick.choice(kinds), {"height": pick.choice(["top", "bottom"])}
    if kind == "continuous":
        return {"kind": kind, "lateral": True, **height, **{key: place[key] for key in place.keys() - {"x"}}}, "lateral"
    return {"kind": kind, **place, **(height if kind == "lateral" else {})}, "stiffness"


def _with(data, restraint):
    return changed(data, restraints=[*data["restraints"], restraint])


def stiff_spring_is_rigid(pick, data):
    hold, key = _another_hold(pick, data)
    rigid, spring = found(_with(data, hold)), found(_with(data, hold | {key: 1e9}))
    assert_same(rigid, spring, 2e-3)
    assert wording(rigid) == wording(spring), (rigid["warnings"], spring["warnings"])


def soft_spring_is_none(pick, data):
    hold, key = _another_hold(pick, data)
    without, spring = found(data), found(_with(data, hold | {key: 1e-6}))
    assert_same(without, spring, 2e-3)
    assert wording(without) == wording(spring), (without["warnings"], spring["warnings"])


def next_to_no_size(pick, data):
    """A taper or a haunch of half a millimetre, a hole for a bolt, or a pitch of a millimetre."""
    other = deepcopy(data)
    block, length = block_of(other), length_of(data)
    options = []
    if "frame" in data:
        options += [{"rise": block["rise"] + 1}]
    elif isinstance(block.get("depth"), int):
        options += [
            {"depth": [block["depth"], block["depth"] + 0.5, block["depth"]]},
            {"depth": [block["depth"] + 0.5, block["depth"]]},
        ]
    is_an_i = "beam" in data and parse_case(data).ibeam
    if is_an_i and "section" in block and "haunches" not in block:
        options += [{"haunches": [{"x1": 0, "x2": length / 5, "depth": [0.5, 0]}]}]
    if is_an_i and "openings" not in block:
        options += [{"openings": [{"x": round(length * pick.uniform(0.3, 0.7)), "diameter": 10}]}]
    block.update(change := pick.choice(options or [{}]))
    one, other = found(data), found(other)
    cannot_buckle = min(one[FACTORS[0]], other[FACTORS[0]]) > 100 * one[FACTORS[1]]
    # The code's resistances step at the limit of a class.
    keys = FACTORS[cannot_buckle : 4 if one["class"] == other["class"] else 2]
    if "openings" in change and "section" in block:  # its tees leave out the fillets, which are up to 5 % of W_pl
        assert all(0.95 < other[key] / one[key] < 1.02 for key in keys if key in FACTORS[2:]), (one, other)
        keys = [key for key in keys if key in FACTORS[:2]]
    assert_same(one, other, 0.02, keys)


def spliced_to_itself(pick, data):
    """A splice between two lengths of one section, and a line load whose two values are next to equal."""
    other = deepcopy(data)
    keys = block_of(other)["rafter"] if "frame" in data else block_of(other)
    if "truss" not in data and "segments" not in keys and not parse_case(data).walled:
        same = {key: keys[key] for key in ("section", "web") if key in keys}
        keys["segments"] = [{"x1": pick.randrange(1600, 2000), "x2": pick.randrange(2400, 2900), **same}]
    for load in other["loads"]:
        if load["kind"] == "udl" and not isinstance(load["value"], list):
            load["value"] = [load["value"], 1.0001 * load["value"]]
    # The code's rules for uniform members are not used on a spliced one.
    assert_same(found(data), found(other), 0.005, FACTORS[:2])


def stiff_end_is_a_fork(pick, data):
    """A member's end, with a very stiff spring against twist."""
    other = deepcopy(data)
    for name in ("left", "right") if "beam" in data or "column" in data else ():
        end = block_of(other).get(name, "fork")
        if end == "fork" or isinstance(end, dict):
            block_of(other)[name] = {"twist": 1e9} | ({} if end == "fork" else end)
    one, other = found(data), found(other)
    assert_same(one, other, 2e-3)
    assert wording(one) == wording(other), (one["warnings"], other["warnings"])


def moved_by_a_millimetre(pick, data):
    other = deepcopy(data)
    block = block_of(other)
    block.update({"hinges": [x + 1 for x in block["hinges"]]} if "hinges" in block else {})
    details = [item for key in DETAILS if key != "haunches" for item in block.get(key, ())]
    for item in (*other["loads"], *other["restraints"], *details):
        for key in item.keys() & {"x", "x1", "x2"}:
            step = pick.choice([-1, 1])
            item[key] = [x + step for x in item[key]] if isinstance(item[key], list) else item[key] + step
    one, other = found(data), found(other)
    assert wording(one) != wording(other) or assert_same(one, other, 0.02) is None


def more_restraint(pick, data):
    """Sideways or against twist, which leaves the forces in the plane as they are."""
    hold, key = _another_hold(pick, data)
    hold |= {"kind": "twist"} if hold["kind"] == "vertical" else {}
    one, other = found(data), found(_with(data, hold | pick.choice([{}, {key: 1.0}])))
    assert is_told(other) or other[FACTORS[0]] >= 0.995 * one[FACTORS[0]], (one, other)


def more_steel(pick, data):
    """Thicker walls, at the same distance from each other."""
    other = deepcopy(data)
    block = block_of(other)
    if "web" in block:
        block["web"]["thickness"] += 1
    elif "truss" in data:
        block |= {"top_chord": "SHS 100x6", "bottom_chord": "SHS 100x5", "diagonals": "SHS 50x4"}
    elif "HS" in str(block.get("section")):
        block["section"] = re.sub(r"\d$", "8", block["section"])
    else:
        other["material"]["E"] = 220_000
    one, other = found(data), found(other)
    weighs_more = any(load["kind"] == "self_weight" for load in data["loads"])
    assert weighs_more or other[FACTORS[0]] >= 0.995 * one[FACTORS[0]], (one, other)


def held_loads_at_their_limit(pick, data):
    held = [_times(load, 0.2) for load in data["loads"]]
    grows = {"kind": "point", "x": 1700, "value": 10, "height": "top"} | (
        {"member": "left_rafter"} if "frame" in data else {}
    )
    result = found(changed(data, loads=[*(load | {"constant": True} for load in held), grows]))
    for key in (FACTORS[0], FACTORS[3]):
        if result[key] < NEVER and not any("held loads alone" in words for words in result["warnings"]):
            raised = found(changed(data, loads=[*held, _times(grows, result[key])]))
            assert math.isclose(raised[key], 1, rel_tol=2e-3), f"{key} is {raised[key]} at its limit"


def one_combination(pick, data):
    factors = {"G": 1.35, "Q": pick.choice([1.5, -0.9])}
    actions = ["G", *(pick.choice("GQ") for _ in data["loads"][1:])]
    pairs = list(zip(data["loads"], actions, strict=True))
    combination = {"name": "ULS", "factors": {name: factors[name] for name in set(actions)}}
    combined = changed(data, loads=[load | {"action": name} for load, name in pairs], combinations=[combination])
    assert_same(
        found(combined), found(changed(data, loads=[_times(load, factors[name]) for load, name in pairs])), 1e-6
    )


def _twin(value):
    """Python takes true for 1, and so would a careless cache."""
    if isinstance(value, dict):
        return {key: 1 if key in ("lateral", "major") and item is True else _twin(item) for key, item in value.items()}
    return [_twin(item) for item in value] if isinstance(value, list) else value


def whatever_came_before(pick, data):
    from gmnia.case.member import resolved

    if "beam" in data and "left" not in data["beam"]:
        data["beam"]["left"] = {"major": True}
    resolved.cache_clear()
    first = found(data)
    resolved.cache_clear()
    found(_twin(data))
    found(changed(data, material={"model": "cold_formed" if "truss" in data else "hot_rolled", "grade": "S235"}))
    assert found(data) == first


LAWS = (
    split_by_value,
    split_by_length,
    reordered_with_a_zero,
    mirrored,
    stiff_spring_is_rigid,
    soft_spring_is_none,
    next_to_no_size,
    moved_by_a_millimetre,
    more_restraint,
    more_steel,
    held_loads_at_their_limit,
    one_combination,
    shells_agree,
    whatever_came_before,
    reactions_balance,
    spliced_to_itself,
    stiff_end_is_a_fork,
)


def law_of(seed):
    return LAWS[seed % len(LAWS)]


def broken(seed):
    """What is wrong for a seed, or None. A changed case that gmnia refuses gives way to another draw."""
    for attempt in range(20):
        name, data = draw(seed + attempt * 10_007)
        try:
            law_of(seed)(random.Random(seed), data)
        except InputError:
            continue
        except AssertionError as error:
            return f"seed {seed}, {law_of(seed).__name__}, {name}: {error}"
        return None
    return f"seed {seed}, {law_of(seed).__name__}: every changed case was refused"


def all_broken(seeds=SEEDS):
    with ProcessPoolExecutor(usable_cores()) as pool:
        return list(filter(None, pool.map(broken, seeds, chunksize=10)))


if __name__ == "__main__":
    sys.exit("\n".join(all_broken([int(seed) for seed in sys.argv[1:]] or SEEDS)) or 0)
