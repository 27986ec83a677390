"""Faults of the [imperfection] block."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from gmnia.base.errors import InputError, Problem
from gmnia.options import Imperfection, millimetres

if TYPE_CHECKING:
    from gmnia.case.schema import Case


def _changed(block: Imperfection, *keys: str) -> list[tuple[str, object]]:
    return [(key, value) for key in keys if (value := getattr(block, key)) != Imperfection.model_fields[key].default]


def _scan_problems(block: Imperfection, length: float) -> Iterator[Problem]:
    from gmnia.files.measurements import read_scan

    try:
        scan = read_scan(block.file)
    except InputError as error:
        yield from error.problems
        return
    size = np.ptp(np.percentile(scan.points, (1, 99), axis=0), axis=0).max()
    # The whole structure in centimetres or inches would pass for a scan of one corner.
    if not length / (50 if scan.names_its_unit else 8) < size < 5 * length:
        remedy = 'give them in mm, or name their unit in the headings, as in "x (m)"'
        yield Problem(
            "imperfection.file", block.file, f"its points span {size:.4g}, and the structure {length:.4g} mm: {remedy}"
        )


def given_problems(block: Imperfection, length: float) -> Iterator[Problem]:
    amplitudes = {"amplitude": block.amplitude}
    amplitudes |= {f"modes.{i}.amplitude": each.amplitude for i, each in enumerate(block.modes)}
    for key, amplitude in amplitudes.items():
        if amplitude and abs(millimetres(amplitude, length)) > length / 20:
            yield Problem(f"imperfection.{key}", amplitude, "give at most L/20")
    for i, each in enumerate(block.modes):
        if each.number in (other.number for other in block.modes[:i]):
            yield Problem(f"imperfection.modes.{i}.number", each.number, "this mode is listed twice: keep one")
    if not block.is_given:
        return
    others = _changed(block, "amplitude", "mode", "sign", "local_amplitude", *(["file"] if block.modes else []))
    others += [("local", True)] * (block.local is True) + [("method", block.method)] * (block.method == "tabulated")
    for key, value in others:
        whole = "modes are" if block.modes else "file is"
        yield Problem(f"imperfection.{key}", value, f"imperfection.{whole} the whole imperfection: remove either")
    if block.file:
        yield from _scan_problems(block, length)


def problems_without_members(block: Imperfection) -> Iterator[Problem]:
    """Find the keys that would need a member's sections or plates."""
    keys = _changed(block, "curve", "local_amplitude") + [("local", True)] * (block.local is True)
    keys += [("residual_stresses", True)] * bool(block.residual_stresses)
    keys += [("method", block.method)] * (block.method in ("tabulated", "geometric"))
    for key, value in keys:
        remedy = "this is for members. For [shells], give modes, a file or an amplitude"
        yield Problem(f"imperfection.{key}", value, remedy)


def problems_of(case: "Case") -> Iterator[Problem]:
    """Find those of a case that has members."""
    block = case.imperfection
    yield from given_problems(block, case.structure.length)
    if block.method == "amplitude" and block.amplitude is None and not block.is_given:
        yield Problem("imperfection.amplitude", None, 'missing: give it in mm or as "L/1000"')
    if block.amplitude is not None and block.method not in ("amplitude", "geometric"):
        remedy = f'method = "{block.method}" finds its own: remove it, or set method = "amplitude"'
        yield Problem("imperfection.amplitude", block.amplitude, remedy)
    if block.local_amplitude is not None and not block.local:
        yield Problem("imperfection.local_amplitude", block.local_amplitude, "set local = true as well, or remove it")
    if case.with_residual_stresses:
        key, value = ("residual_stresses", True) if block.residual_stresses else ("method", block.method)
        remedy = "set residual_stresses = false, or use an equivalent imperfection"
        keys = case.member_keys
        is_flat = keys and keys.is_an_i and not keys.plates.web.wave
        if not (keys and is_flat) or keys.openings or keys.segments or keys.cover_plates or keys.copes:
            known = "flat-web I-sections without openings, splices, cover plates or copes"
            yield Problem(
                f"imperfection.{key}", value, f"a residual stress pattern is known only for {known}: {remedy}"
            )
        elif case.material is not None and case.material.model in ("cold_formed", "ramberg_osgood"):
            yield Problem(f"imperfection.{key}", value, f"the pattern needs a steel that is elastic up to fy: {remedy}")
