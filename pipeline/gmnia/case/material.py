"""The [material] block."""

import math
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from gmnia.base.errors import InputError, Problem
from gmnia.fields import AnyCase, Block, File, FileOrRows, Number, Stress, Table, Value, also_called, within
from gmnia.files.named import NamedFile
from gmnia.files.text import narrow
from gmnia.steel import grades, materials
from gmnia.steel.coupon import BadRow, Coupon, reduced
from gmnia.steel.materials import Points, Steel


def _grade(value: object) -> str:
    name = grades.plain_name(narrow(str(value)))
    grades.strengths(name)
    return name


Law = Literal["hot_rolled", "cold_formed", "ramberg_osgood", "bilinear", "table", "elastic"]
Grade = Annotated[str, BeforeValidator(_grade), Field(examples=["S235", "S275", "S355", "S355J2+N", "S460NL"])]
Share = Annotated[Number, within(1e-5, 0.999)]
Rows = Annotated[tuple[tuple[Number, Number], ...], Field(min_length=1, max_length=150)]

# Stresses within this ratio are one, typed with other rounding.
_SAME_STRESS = 1.02
_OWN_KEYS = {
    "hardening_modulus": "bilinear",
    "n": "ramberg_osgood",
    "proportional_limit": "cold_formed",
    "knee": "cold_formed",
    "slopes": "cold_formed",
    "points": "table",
}


@lru_cache(maxsize=64)
def _coupon(file: NamedFile, E: float) -> Coupon:
    from gmnia.files.measurements import read_coupon

    rows = read_coupon(file)
    try:
        return reduced(rows.strain, rows.stress, rows.strain_unit, E)
    except BadRow as error:
        reading = [float(rows.strain[error.row]), float(rows.stress[error.row])]
        raise InputError(Problem(f"{file.name}, line {rows.lines[error.row]}", reading, str(error))) from None
    except ValueError as error:
        raise InputError(Problem("material.points", file, str(error))) from None


class Material(Block):
    model: Annotated[Law, also_called(hot_finished="hot_rolled")] | None = None
    """Default: hot_rolled for I-sections, cold_formed for hollow sections."""
    grade: Grade | None = None
    """Fills in fy and fu, by each plate's thickness."""
    strengths: Annotated[grades.Table, AnyCase] = "eurocode"
    """A grade's fy and fu: by Table 3.1 of EN 1993-1-1, or by its product standard. design.annex may set this."""
    E: Annotated[Number, within(50_000, 300_000, "MPa")] = 210_000.0
    """Young's modulus, MPa."""
    nu: Annotated[Number, within(0, 0.45)] = 0.3
    """Poisson's ratio."""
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
    points: Annotated[Annotated[Rows, Table] | Annotated[File, Value], FileOrRows] | None = None
    """table: up to 150 rows of engineering [strain, stress], or the file of a coupon test."""

    @property
    def coupon(self) -> Coupon | None:
        """Raises `InputError` if its file cannot be used."""
        return _coupon(self.points, self.E) if isinstance(self.points, NamedFile) else None

    @property
    def _rows(self) -> Points:
        """Those of a table that was typed."""
        return self.points if isinstance(self.points, tuple) else ()

    def _nominal(self, thickness: float) -> tuple[float, float]:
        """The grade's fy and fu, or zeros without one."""
        return grades.strength(self.grade, thickness, self.strengths)[1:] if self.grade else (0.0, 0.0)

    def _strengths(self, thickness: float) -> tuple[float, float]:
        fy, fu = self._nominal(thickness)
        if self.fy and 0 < fu < self.fy:  # a measured fy above a thick plate's nominal fu
            fu = self._nominal(0.0)[1]
        return self.fy or fy, self.fu or fu

    def by_default(self, strengths: grades.Table) -> "Material":
        """Return it with this table of strengths, unless it names its own. The key still counts as not given."""
        copy = self.model_copy()
        if "strengths" not in self.model_fields_set:
            copy.__dict__["strengths"] = strengths
        return copy

    def with_strengths(self, grade: str | None, fy: float | None, fu: float | None) -> "Material":
        """The same law, for a plate that may have a steel of its own."""
        if grade or fy:
            estimated = materials.estimated_fu(fy) if fy and not grade else None
            return self.model_copy(update={"grade": grade, "fy": fy, "fu": fu or estimated})
        return self.model_copy(update={"fu": fu}) if fu else self

    @lru_cache(maxsize=256)  # noqa: B019 (materials are small, and equal ones share their law)
    def steel(self, default_model: str, thickness: float = 0.0) -> Steel:
        """The law for plates up to this thickness. Raises ValueError where the numbers make no curve."""
        model, E = self.model or default_model, self.E
        fy, fu = self._strengths(thickness)
        parameters: dict[str, object] = {}
        if coupon := self.coupon:
            fy = fy or materials.proof_stress(E, coupon.points(E))
            found = {"rows": len(coupon.stress), "slope": coupon.slope, "upper_yield": coupon.upper_yield}
            parameters = {"coupon": found | {"points": coupon.points(E)}}
        # Only the formulas and the imperfections ask an elastic steel for its strengths.
        fy = fy or math.inf
        fu = fu or materials.estimated_fu(fy)
        if model == "elastic":
            return Steel(model, E, self.nu, fy, fu, ((0.01, 0.01 * E),))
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
            points = coupon.points(E) if coupon else materials.tabulated(E, self._rows)
            # The code checks must not count on a strength that the curve does not have.
            if fy > _SAME_STRESS * (proof := materials.proof_stress(E, points)):
                fy = proof
        if any(b[0] <= a[0] for a, b in pairwise(points)):
            raise ValueError("the strains of the curve do not rise: check E, fy and fu")
        return Steel(model, E, self.nu, fy, max(stress for _, stress in points), points, parameters)

    def problems(self, default_model: str, thickness: float, for_formulas: bool = True) -> Iterator[Problem]:
        found = list(self._key_problems(self.model or default_model, thickness, for_formulas))
        yield from found
        if found:
            return
        try:
            steel = self.steel(default_model, thickness)
        except InputError as error:
            yield from error.problems
            return
        except ValueError as error:
            yield Problem("material.points" if self.points else "material", self.points, str(error))
            return
        fy = self._strengths(thickness)[0]
        if self.points and self.fy and not 0.95 * steel.points[0][1] <= fy <= 1.001 * steel.fu:
            span = f"{steel.points[0][1]:g} to {steel.fu:g} MPa"
            yield Problem("material.fy", fy, f"give the table's own yield or proof stress, within {span}")

    def warnings(self, steel: Steel, thickness: float) -> Iterator[str]:
        """Which strength was used, where the keys offer more than one."""
        if self.grade:
            yield from self._about_grade(self.grade, steel, thickness)
        if steel.model == "table":
            yield from self._about_table(steel, thickness)
        if (coupon := self.coupon) and abs(coupon.slope / self.E - 1) > 0.1:
            yield (
                f"The coupon's elastic slope is {coupon.slope:,.0f} MPa, and material.E = {self.E:g} is used. "
                "Its plastic strains are those beyond its own slope. Check its extensometer, or give E."
            )
        if steel.model == "bilinear" and self.fu:
            yield f'material.fu = {self.fu:g} is not used: with model = "bilinear", hardening_modulus sets the curve.'

    def about_thickness(self, thickness: float) -> Iterator[str]:
        """For a structure that takes one steel throughout."""
        if self.grade and self.fy is None and (fy := self._nominal(thickness)[0]) < self._nominal(0.0)[0]:
            over = max(row.up_to for row in grades.strengths(self.grade, self.strengths) if row.fy > fy)
            yield (
                f"The thickest plate is {thickness:g} mm, so the whole member takes fy = {fy:g} MPa, "
                f"that of {self.grade} over {over:g} mm."
            )

    def _about_grade(self, grade: str, steel: Steel, thickness: float) -> Iterator[str]:
        fy, fu = self._nominal(thickness)
        if self.fy and self.fy != fy:
            yield f"material.fy = {self.fy:g} is used in place of the {fy:g} MPa of grade {grade}."
        # Product standards give fu as a range, which the table's value opens.
        if self.fu and not fu <= self.fu <= 1.1 * fu and steel.model not in ("bilinear", "table"):
            yield f"material.fu = {self.fu:g} is used in place of the {fu:g} MPa of grade {grade}."

    def _about_table(self, steel: Steel, thickness: float) -> Iterator[str]:
        fy, proof = self._strengths(thickness)[0], materials.proof_stress(steel.E, steel.points)
        source = f"material.fy = {fy:g}" if self.fy else f"the {fy:g} MPa of grade {self.grade}"
        table = f"material.points have a 0.2 % proof stress of {proof:.0f} MPa"
        if steel.fy < fy:
            yield f"{table}, which is used in place of {source}."
        elif proof > 1.05 * fy > 0:
            yield f"{table}. The GMNIA follows them, while the code checks and the imperfection use {source}."
        if self.fu and max(self.fu / steel.fu, steel.fu / self.fu) > _SAME_STRESS:
            yield f"material.fu = {self.fu:g} is not used: material.points end at {steel.fu:g} MPa."

    def _key_problems(self, model: str, thickness: float, for_formulas: bool) -> Iterator[Problem]:
        fy, fu = self._strengths(thickness)
        most = grades.strength(self.grade, thickness, self.strengths).up_to if self.grade else thickness
        if self.fy is None and thickness > most:
            remedy = f"its strengths hold up to {most:g} mm: give fy and fu for the {thickness:g} mm plate"
            yield Problem("material.grade", self.grade, remedy)
        if not fy and not isinstance(self.points, NamedFile) and (for_formulas or model != "elastic"):
            yield Problem("material.fy", None, 'missing: give fy in MPa, or a grade such as "S355"')
        if not fu and model == "hot_rolled":
            yield Problem("material.fu", None, 'missing: give fu in MPa, a grade, or model = "bilinear"')
        if fy and fu and fu < fy:
            yield Problem("material.fu", fu, f"give a tensile strength of at least fy = {fy:g} MPa")
        for key, owner in _OWN_KEYS.items():
            if getattr(self, key) is not None and model != owner:
                remedy = f'belongs to model = "{owner}", not "{model}": remove it or change the model'
                yield Problem(f"material.{key}", getattr(self, key), remedy)
        if model == "table" and not self.points:
            remedy = "missing: give rows of engineering [strain, stress], or a coupon's file"
            yield Problem("material.points", None, remedy)
        if any(not (0 <= e <= 1 and 0 <= s <= 3000) for e, s in self._rows):
            yield Problem("material.points", self.points, "give strains from 0 to 1 (not %), then MPa")
        elif any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(self._rows)):
            yield Problem("material.points", self.points, "strains must rise and stresses must not fall")
