"""The imperfect shapes that a case asks for: a mode, a bow in every other bay at risk, and buckles in the plates."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from gmnia.analysis.amplitude import chosen_mode, given_amplitude, local_mode_amplitude, mode_record
from gmnia.analysis.bows import DECISIVE, Bow, additional_bows, is_undecided, lean
from gmnia.analysis.lba import Buckling
from gmnia.analysis.modes import Mode
from gmnia.analysis.scan import Fit
from gmnia.analysis.second_order import SecondOrder
from gmnia.model import IN_PLANE, LOCAL, Model, Panel
from gmnia.results.findings import BowUsed, BuckleUsed, ImperfectionUsed, LocalModeUsed
from gmnia.structure import Structure

# EN 1993-1-5:2006, C.5(5)
ACCOMPANYING = 0.7
# Bays are bowed if they would fail within this factor of the load that the model is made for.
BAY_MARGIN = 1.25
# A beam's bays twist each other, so that a bow matters even in one that is far from failing.
FLANGE_MARGIN = 2.0
# Bows that cost less than this share of a bay's resistance join the other direction's run, and save one of their own.
SLIGHT = 0.06
# A bow towards a free edge, such as a tee's stem, buckles that, and may leave only this share of what was expected.
WEAKER_SIDE = 0.65
# In a lopsided strut, bending and twist are rivals if their critical loads lie within this factor.
RIVAL_MODES = 1.5
# A share of the length.
NEXT_TO_NONE = 1 / 20_000
_SIGNS = {1: "positive", -1: "negative"}


@dataclass(frozen=True)
class Variant:
    """One imperfect shape. Amplitudes are in mm, with their signs."""

    label: str
    parts: tuple[tuple[Mode, float], ...]
    """Buckling modes. The first is the member's, unless it has none."""
    bows: tuple[Bow, ...]
    buckles: tuple[tuple[Panel, float], ...]
    shift: np.ndarray
    """Their sum, at each node."""
    record: ImperfectionUsed
    expected: float
    """About the load factor at which the weakest bay fails in this direction."""
    leaves_out_a_sign: bool = False
    """Whether `imperfection.sign` keeps out a sign of its mode that would have been solved."""
    is_given: bool = False
    """Whether the user gave the whole shape. Of a scan, `parts` then only says how much of the first mode it holds."""
    fit: Fit | None = None

    @property
    def mode(self) -> Mode | None:
        return self.parts[0][0] if self.record.mode or (self.is_given and self.parts) else None

    def is_exact(self, model: Model) -> bool:
        """Whether the shape was given whole, or its mode next to no amplitude. It may then meet a bifurcation, as it is meant to."""
        if self.mode and self.record.method in ("amplitude", "geometric"):
            return abs(self.parts[0][1]) < NEXT_TO_NONE * model.length
        return self.is_given

    def bow_has_doubled(self, displacement: np.ndarray, *kinds: str) -> bool:
        """Whether its mode is of one of these kinds, and has grown sideways by more than its own amplitude."""
        if self.mode is None or self.mode.kind not in kinds:
            return False
        return bool(abs(displacement[self.mode.node, 1]) > abs(self.parts[0][1]) > 0)

    def watched_buckles(self, model: Model) -> tuple[tuple[Panel, float], ...]:
        """Return the buckles whose growth tells how it fails. A given shape may have its own in any panel."""
        return tuple((panel, panel.amplitude) for panel in model.panels) if self.is_given else self.buckles

    @property
    def plate_shift(self) -> np.ndarray:
        """The part of `shift` that is buckles and local modes. A given shape is not taken apart."""
        if self.is_given:
            return np.zeros_like(self.shift)
        shift = sum((size * mode.shape for mode, size in self.parts if mode.kind == LOCAL), np.zeros_like(self.shift))
        for panel, amplitude in self.buckles:
            shift[panel.nodes] += amplitude * panel.shape
        return shift


def is_mirrored(model: Model, mode: Mode) -> bool:
    """Whether the mode's two signs are mirror images of each other."""
    if model.modes.is_lopsided:  # it may still be the same upside down, and then twist either way alike
        return mode.is_global and 2 in model.mirror_axes and abs(mode.shape[model.folds, 1].mean()) < 0.02
    return mode.kind != LOCAL and (2 if mode.kind == IN_PLANE else 1) in model.mirror_axes


def _shift(model: Model, parts: tuple[tuple[Mode, float], ...], bows: list[Bow]) -> np.ndarray:
    shift = sum((amplitude * mode.shape for mode, amplitude in parts), np.zeros_like(model.nodes))
    for bow in bows:
        shift[bow.bay.nodes] += bow.amplitude * bow.bay.shape
    return shift


@dataclass(frozen=True)
class _Maker:
    structure: Structure
    model: Model
    buckling: Buckling
    target_factor: float

    def weakest(self, in_plane: bool) -> float:
        return min((bay.alpha for bay in self.model.bows if bay.in_plane == in_plane and bay.amplitude), default=np.inf)

    def is_slight(self, in_plane: bool) -> bool:
        bays = [
            bay for bay in self.model.bows if bay.in_plane == in_plane and bay.alpha <= BAY_MARGIN * self.target_factor
        ]
        return all(bay.loss < SLIGHT and not is_undecided(bay, self.buckling.static) for bay in bays)

    def _signs(self, mode: Mode | None, amplitude: float, in_plane: bool) -> list[int]:
        """Of the mode, or without one of the bows: those that may be the worse."""
        if mode is None:
            bays = (bay for bay in self.model.bows if bay.in_plane == in_plane and bay.alpha <= self.weakest(in_plane))
            return [1, -1] if any(is_undecided(bay, self.buckling.static) for bay in bays) else [1]
        if not amplitude or is_mirrored(self.model, mode):
            return [1]
        sways = self.model.sway and abs(self.model.sway.bow_in(mode.shape)) > 0.5
        if mode.kind != IN_PLANE or not self.model.open_section or sways:
            # The section is as strong one way as the other, so the bow that adds to its first-order bending is the worse.
            bent = SecondOrder.of(self.model, self.structure.steel, self.buckling.static, mode).lean
            largest = max([amplitude, *(bay.least for bay in self.model.bows if bay.in_plane == in_plane)])
            if abs(bent) > (DECISIVE * largest if self.model.modes.is_lopsided else 0.1 * amplitude):
                return [int(np.sign(bent))]
        return [1, -1]

    def _ways(self, mode: Mode | None, amplitude: float, in_plane: bool, chosen: int | None) -> list[tuple[int, int]]:
        """Each sign of the mode, with that of the buckles whose worse way is not known. A `chosen` sign is the mode's alone."""
        signs = [chosen] if chosen else self._signs(mode, amplitude, in_plane)
        if not (self.structure.options.imperfection.local and any(panel.either_way for panel in self.model.panels)):
            return [(sign, sign) for sign in signs]
        if self.model.modes.is_lopsided:
            return [(sign, way * sign) for way in (1, -1) for sign in signs]
        return [(chosen or way, way) for way in (1, -1)]

    def _bows(self, in_plane: bool, mode: Mode | None, amplitude: float, sign: int) -> list[Bow]:
        """A chosen mode stands alone."""
        block, static = self.structure.options.imperfection, self.buckling.static
        if block.mode is not None:
            return []
        bays = [bay for bay in self.model.bows if bay.in_plane == in_plane]
        given = given_amplitude(self.structure, self.model, self.buckling, mode)
        margin = FLANGE_MARGIN if self.model.open_section and not in_plane else BAY_MARGIN
        bows = additional_bows(bays, margin * self.target_factor, mode, amplitude / block.scale, given, static, sign)
        return [bow.scaled(block.scale) for bow in bows]

    @property
    def _with_the_twist(self) -> int:
        """The sign of the buckles that turns a flange's leading crest as the loads twist the member."""
        model, static = self.model, self.buckling.static
        turning = [panel for panel in model.panels if model.open_section and panel.follows_twist]
        outstands = [panel for panel in turning if not panel.shape[:, :2].any()]
        along = sum(np.sum(static[panel.nodes] * panel.shape) for panel in outstands)
        most = np.abs(static).max() * sum(np.abs(panel.shape).sum() for panel in outstands)
        return -1 if 1 not in model.mirror_axes and along < -0.005 * most else 1

    def _buckles(
        self, shift: np.ndarray, local: tuple[Mode, float] | None, share: float, sign: int
    ) -> list[tuple[Panel, float]]:
        """Every panel, but for those that a local mode already gives half of their due."""
        block, buckles, twist = self.structure.options.imperfection, [], self._with_the_twist
        for panel in self.model.panels if block.local else ():
            amplitude = block.local_amplitude or panel.amplitude
            if local and np.linalg.norm(local[1] * local[0].shape[panel.nodes], axis=1).max() > 0.5 * share * amplitude:
                continue
            if panel.either_way:
                way = sign
            elif panel.against is not None:
                way = -1 if shift[panel.against, 1] > 1e-3 else 1
            else:
                way = twist if panel.follows_twist else 1
            buckles.append((panel, share * amplitude * way))
        return buckles

    def _variant(
        self,
        label: str,
        record: ImperfectionUsed,
        in_plane: bool,
        parts: tuple[tuple[Mode, float], ...],
        bows: list[Bow],
        way: int,
        local: tuple[Mode, float] | None = None,
        share: float = 1.0,
    ) -> Variant:
        buckles = self._buckles(_shift(self.model, parts, bows), local, share, way)
        parts = (*parts, local) if local else parts
        shift = _shift(self.model, parts, bows)
        for panel, amplitude in buckles:
            shift[panel.nodes] += amplitude * panel.shape
        record = record.but(
            bows=[
                BowUsed(
                    member=bow.bay.member,
                    direction="upright" if bow.bay.in_plane else "sideways",
                    x_mm=bow.bay.x,
                    added_mm=bow.amplitude,
                    amplitude_mm=bow.total,
                    rule=bow.rule,
                )
                for bow in bows
            ],
            plates=[BuckleUsed(plate=p.plate, against=p.failure, x_mm=p.x, amplitude_mm=abs(a)) for p, a in buckles],
        )
        expected = self.weakest(in_plane) * (WEAKER_SIDE if any(bay.either_way for bay in self.model.bows) else 1.0)
        return Variant(label, parts, tuple(bows), tuple(buckles), shift, record, expected)

    def _label(self, record: ImperfectionUsed, in_plane: bool, bows: list[Bow], sign: int, way: int) -> str:
        if record.mode:
            return f"mode {record.mode}, {_SIGNS[sign]}" + "; buckles reversed" * (way != sign)
        label = f"bows {'in' if in_plane else 'out of'} plane" if bows else "straight"
        label += "; buckles reversed" * (way < 0 and any(panel.either_way for panel in self.model.panels))
        return label + "; reversed" * (sign < 0 and any(bow.bay.either_way for bow in bows))

    def variants(
        self, in_plane: bool, mode: Mode | None, with_other: bool, chosen: int | None = None
    ) -> Iterator[Variant]:
        """Those that bow one way. `with_other` adds the other way's bows to them, and `chosen` fixes the mode's sign."""
        structure, model = self.structure, self.model
        record = mode_record(structure, model, self.buckling, mode)
        amplitude = record.amplitude_mm or 0.0
        plate_mode = self.buckling.first(LOCAL) if structure.options.imperfection.local is True else None
        for sign, way in self._ways(mode, amplitude, in_plane, chosen):
            bows = self._bows(in_plane, mode, sign * amplitude, sign)
            if with_other:
                bows += self._bows(not in_plane, None, 0, sign)
            if model.sway:
                scale = structure.options.imperfection.scale
                bows.append(lean(model.sway, mode, sign * amplitude / scale, self.buckling.static).scaled(scale))
            label, signed = self._label(record, in_plane, bows, sign, way), record.but(sign=sign)
            plain = self._variant(label, signed, in_plane, ((mode, sign * amplitude),) if mode else (), bows, way)
            is_one_sided = bool(chosen and mode and not is_mirrored(model, mode))
            yield replace(plain, leaves_out_a_sign=is_one_sided and -sign in self._signs(mode, amplitude, in_plane))
            # A local mode takes the place of the buckles that it overlaps, and may be the milder. So it only adds rivals.
            if plate_mode is None or (mode and mode.kind == LOCAL):
                continue
            size = local_mode_amplitude(structure, model, plate_mode)
            leaders = [("global", 1.0, ACCOMPANYING)] if amplitude or bows else []
            for (leader, member, plate), side in product([*leaders, ("local", ACCOMPANYING, 1.0)], (1, -1)):
                used = LocalModeUsed(
                    alpha=plate_mode.alpha,
                    amplitude_mm=size,
                    point_mm=model.nodes[plate_mode.node].round(1).tolist(),
                    sign=side,
                    leading=leader == "local",
                )
                yield self._variant(
                    f"{label}; local {_SIGNS[side]}; {leader} leading",
                    signed.but(local=used),
                    in_plane,
                    ((mode, member * sign * amplitude),) if mode else (),
                    [bow.scaled(member) for bow in bows],
                    way,
                    (plate_mode, plate * side * size),
                    plate,
                )


def _one_way_at_a_time(maker: _Maker, first: Mode | None) -> list[Variant]:
    """Those of the first mode's direction, then those of the other, as EN 1993-1-1 bows a member one way at a time."""
    structure, model, buckling, target_factor = maker.structure, maker.model, maker.buckling, maker.target_factor
    in_plane = first.kind == IN_PLANE if first else maker.weakest(True) < maker.weakest(False)
    other, sign = not in_plane, structure.options.imperfection.chosen_sign
    twin = len(model.mirror_axes) == 2 and maker.weakest(other) >= maker.weakest(in_plane) * (1 - 1e-3)
    if structure.options.imperfection.mode is not None or twin or maker.weakest(other) > BAY_MARGIN * target_factor:
        return list(maker.variants(in_plane, first, with_other=False, chosen=sign))
    if maker.is_slight(other):
        return list(maker.variants(in_plane, first, with_other=True, chosen=sign))
    second = next((mode for mode in buckling.modes if mode.is_global and (mode.kind == IN_PLANE) == other), None)
    return [
        *maker.variants(in_plane, first, with_other=False, chosen=sign),
        *maker.variants(other, second, with_other=False),
    ]


def imperfect_variants(structure: Structure, model: Model, buckling: Buckling, target_factor: float) -> list[Variant]:
    """Those of each direction. A lopsided section has two kinds of mode out of its plane, and gets a close second too."""
    maker, first = _Maker(structure, model, buckling, target_factor), chosen_mode(structure, model, buckling)
    variants = _one_way_at_a_time(maker, first)
    if first and first.kind != IN_PLANE and model.modes.is_lopsided and structure.options.imperfection.mode is None:
        others = (mode for mode in buckling.modes if mode.is_global and mode.kind not in (first.kind, IN_PLANE))
        if first.is_global and (rival := next(others, None)) and rival.alpha < RIVAL_MODES * first.alpha:
            variants += maker.variants(False, rival, with_other=False)
    return variants
