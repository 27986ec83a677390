"""The [material] block."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gmnia.case.fields import AnyCase, Block, Number, Stress, within
from gmnia.errors import Problem
from gmnia.steel import materials
from gmnia.steel.materials import Steel

Law = Literal["hot_rolled", "cold_formed", "ramberg_osgood", "bilinear", "table"]
Grade = Annotated[
    Literal["S235", "S275", "S355", "S420", "S460"],
    BeforeValidator(lambda g: "".join(str(g).upper().split())),
]
Share = Annotated[Number, within(1e-5, 0.999)]

_OWN_KEYS = {
    "hardening_modulus": "bilinear",
    "n": "ramberg_osgood",
    "proportional_limit": "cold_formed",
    "knee": "cold_formed",
    "slopes": "cold_formed",
    "points": "table",
}


class Material(Block):
    model: Annotated[Law, AnyCase] | None = None
    """Default: hot_rolled for a beam, cold_formed for hollow sections."""
    grade: Grade | None = None
    """Fills in fy and fu."""
    E: Annotated[Number, within(50_000, 300_000, "MPa")] = 210_000.0
    nu: Annotated[Number, within(0, 0.45)] = 0.3
    fy: Stress | None = None
    """Yield or 0.2 % proof stress, MPa."""
    fu: Stress | None = None
    """Tensile strength, MPa."""
    hardening_modulus: Annotated[Number, within(0, 30_000, "MPa")] | None = None
    """bilinear: slope after yield, MPa. Default E/10000."""
    n: Annotated[Number, within(3, 50)] | None = None
    """ramberg_osgood: exponent of the first stage. Default 8 (unconfirmed)."""
    proportional_limit: Share | None = None
    """cold_formed: end of the elastic line over fy. Default 0.7."""
    knee: Share | None = None
    """cold_formed: inner knee over fy. Default: that which makes fy the 0.2 % proof stress."""
    slopes: tuple[Share, Share, Share] | None = None
    """cold_formed: the three inelastic slopes over E. Default [0.5, 0.1, 0.005] (unconfirmed)."""
    points: Annotated[tuple[tuple[Number, Number], ...], Field(min_length=1, max_length=150)] | None = None
    """table: up to 150 rows of engineering [strain, stress]. ccx would resample a longer table."""

    def steel(self, default_model: str) -> Steel:
        """The law that this block describes. Raises ValueError where the numbers make no curve."""
        model, E = self.model or default_model, self.E
        grade_fy, grade_fu = materials.GRADES.get(self.grade or "", (0.0, 0.0))
        fy = self.fy or grade_fy
        fu = self.fu or grade_fu or materials.estimated_fu(fy)
        parameters: dict[str, object] = {}
        if model == "hot_rolled":
            points = materials.quad_linear(E, fy, fu)
        elif model == "cold_formed":
            limit, slopes = self.proportional_limit or 0.7, self.slopes or (0.5, 0.1, 0.005)
            if not slopes[0] > slopes[1] > slopes[2]:
                raise ValueError("each of the slopes must be lower than the one before")
            # Below about 160 MPa even the second slope alone cannot reach 0.2 %, and the knee drops out.
            knee = self.knee or min(max(materials.proof_knee(E, fy, limit, slopes), limit), 1.0)
            if knee < limit:
                raise ValueError(f"knee must not be below the proportional limit, {limit:g}")
            points = materials.four_linear(E, fy, fu, limit, knee, slopes)
            parameters = {"proportional_limit": limit, "knee": knee, "slopes": list(slopes)}
        elif model == "ramberg_osgood":
            points = materials.ramberg_osgood(E, fy, fu, self.n or 8.0)
            parameters = {"n": self.n or 8.0}
        elif model == "bilinear":
            slope = E / 10_000 if self.hardening_modulus is None else self.hardening_modulus
            points = materials.bilinear(E, fy, slope)
            parameters = {"hardening_modulus": slope}
        else:
            points = materials.tabulated(E, self.points or ())
        if any(b[0] <= a[0] for a, b in pairwise(points)):
            raise ValueError("the strains of the curve do not rise: check E, fy and fu")
        return Steel(model, E, self.nu, fy, max(stress for _, stress in points), points, parameters)

    def problems(self, default_model: str) -> Iterator[Problem]:
        found = list(self._key_problems(self.model or default_model))
        yield from found
        if found:
            return
        try:
            steel = self.steel(default_model)
        except ValueError as error:
            yield Problem("material.points" if self.points else "material", self.points, str(error))
            return
        if self.points and not 0.95 * steel.points[0][1] <= steel.fy <= 1.001 * steel.fu:
            span = f"{steel.points[0][1]:g} to {steel.fu:g} MPa"
            yield Problem("material.fy", steel.fy, f"give the table's own yield or proof stress, within {span}")

    def _key_problems(self, model: str) -> Iterator[Problem]:
        grade_fy, grade_fu = materials.GRADES.get(self.grade or "", (None, None))
        fy, fu = self.fy or grade_fy, self.fu or grade_fu
        if fy is None:
            yield Problem("material.fy", None, 'missing: give fy in MPa, or a grade such as "S355"')
        if fu is None and model == "hot_rolled":
            yield Problem("material.fu", None, 'missing: give fu in MPa, a grade, or model = "bilinear"')
        if fy and fu and fu < fy:
            yield Problem("material.fu", fu, f"give a tensile strength of at least fy = {fy:g} MPa")
        for key, owner in _OWN_KEYS.items():
            if getattr(self, key) is not None and model != owner:
                remedy = f'belongs to model = "{owner}", not "{model}": remove it or change the model'
                yield Problem(f"material.{key}", getattr(self, key), remedy)
        if model == "table" and not self.points:
            yield Problem("material.points", None, "missing: give rows of engineering [strain, stress]")
        if self.points and any(not (0 <= e <= 1 and 0 <= s <= 3000) for e, s in self.points):
            yield Problem("material.points", self.points, "give strains from 0 to 1 (not %), then MPa")
        elif self.points and any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(self.points)):
            yield Problem("material.points", self.points, "strains must rise and stresses must not fall")
