"""Warnings: every reason we know for which a result may mislead."""

from collections.abc import Iterator
from typing import Any

from gmnia.analysis.gmnia import Path
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.lba import Buckling
from gmnia.analysis.limit import TOLERANCE
from gmnia.analysis.state import Analysis
from gmnia.case import Case
from gmnia.model import DISTORTIONAL, LOCAL

# Shells bend at joints and across webs, so they may lie further below rigid-section theory than above it.
THEORY_RANGE = (0.90, 1.05)


def about_buckling(case: Case, buckling: Buckling, estimate: dict[str, Any]) -> Iterator[str]:
    first, member = buckling.modes[0], buckling.first_global
    if member is None:
        yield "No global buckling mode was found."
        return
    if first is not member:
        how = (
            " It was found with the cross-sections held in shape, which leaves out web distortion."
            if member.sections_held
            else ""
        )
        yield f"A {first.kind} mode comes first, at {first.alpha:.4g}; the first global mode is at {member.alpha:.4g}.{how}"
    if first.kind == LOCAL and case.mesh.refine < 2:
        yield "The mesh is sized for the member, and can overstate a local critical load by a quarter. Check it with mesh.refine = 2."
    if member.kind == DISTORTIONAL:
        yield "The member's mode distorts its cross-section, and stands in for a global mode."
    ratio = member.alpha / estimate["alpha_cr"]
    if not THEORY_RANGE[0] <= ratio <= THEORY_RANGE[1]:
        cause = (
            "distortion of sections or joints, which beam theory leaves out"
            if ratio < 1
            else "end plates, stiffeners or a coarse mesh"
        )
        yield (
            f"The shell's global critical load is {abs(ratio - 1):.0%} {'below' if ratio < 1 else 'above'} beam theory's "
            f"({member.alpha:.4g} against {estimate['alpha_cr']:.4g}). Likely cause: {cause}. Look at the mode."
        )


def about_imperfection(case: Case, variant: Variant, estimate: dict[str, Any]) -> Iterator[str]:
    block, has_local = case.imperfection, any(mode.kind == LOCAL for mode, _ in variant.parts)
    if block.local and not has_local:
        yield "No local mode is among the first 48, so no local imperfection was added."
    elif estimate["section_class"] == 4 and not has_local:
        yield "A slender (class 4) plate has no local imperfection, so the resistance may be too high. Set imperfection.local = true."
    if case.with_residual_stresses and block.method in ("ec3_eigenmode", "tabulated"):
        yield "Residual stresses are counted twice: an equivalent imperfection already allows for them."
    if (
        block.method == "geometric"
        and not case.with_residual_stresses
        and case.steel.model not in ("cold_formed", "ramberg_osgood")
    ):
        yield "A geometric imperfection without residual stresses overstates the resistance. Use an equivalent one."
    equivalent = variant.record.equivalent_mm or 0
    if (
        block.method == "amplitude"
        and not case.with_residual_stresses
        and (variant.record.amplitude_mm or 0) < 0.7 * equivalent
    ):
        yield f"The amplitude is well below the {equivalent:.3g} mm of 5.3.2(11), so the resistance may be too high."
    if variant.record.amplitude_mm == 0:
        yield "The slenderness is 0.2 or less, so 5.3.2(11) gives no imperfection."
    if block.scale != 1:
        yield f"The imperfection is scaled by {block.scale:g}, so it is not that of the rule named."


def about_collapse(case: Case, buckling: Buckling, path: Path, estimate: dict[str, Any]) -> Iterator[str]:
    assert path.limit
    alpha, seeded = path.limit.alpha, [mode for mode, _ in path.variant.parts]
    has_local = any(mode.kind == LOCAL for mode in seeded)
    if path.limit.uncertainty > TOLERANCE:
        yield f"The limit lies between two load steps and may be about {path.limit.uncertainty:.1%} higher. Raise analysis.refine_steps."
    passed = [
        m
        for m in buckling.modes
        if m.alpha < alpha and not any(m is s for s in seeded) and not (has_local and m.kind == LOCAL)
    ]
    if passed:
        yield (
            f"The resistance is above the critical load of a {passed[0].kind} mode ({passed[0].alpha:.4g}) that has no "
            "imperfection, so it may be too high. Seed that mode with imperfection.local or imperfection.mode."
        )
    elif seeded[0].kind != LOCAL and alpha > seeded[0].alpha:
        yield "The resistance is above the elastic critical load: it relies on large displacements after buckling."
    if has_local:
        yield (
            "The shells have two integration points through their thickness, which overstates a plate's own "
            "plastic moment by 15 %. Where plate bending governs, the resistance is somewhat high."
        )
    elif path.limit.criterion == "strain_limit" and estimate["section_class"] in (2, 3):
        yield f"The resistance needs large plastic strains in a class {estimate['section_class']} section. Set imperfection.local = true."
    waves, flat = (estimate["checks"].get(name, {}) for name in ("ec3_annex_d_shear", "ec3_shear"))
    if waves.get("applies") and alpha > waves["alpha_rk"]:
        yield (
            f"The resistance exceeds the web's shear resistance by EN 1993-1-5 Annex D ({waves['alpha_rk']:.4g}). "
            "The mesh does not resolve shear buckling of the waves: use the lower value."
        )
    if flat.get("applies") and alpha > flat["alpha_rk"] and flat["working"]["chi_w"] < 1 and not has_local:
        yield (
            f"The resistance exceeds the web's shear buckling resistance by EN 1993-1-5 ({flat['alpha_rk']:.4g}), "
            "and the web has no local imperfection. Set imperfection.local = true."
        )
    code = estimate["eurocode"]
    if code and alpha > 1.5 * code["alpha_rk"]:
        yield (
            f"The resistance is {alpha / code['alpha_rk'] - 1:.0%} above that of the Eurocode formulas ({code['alpha_rk']:.4g}). "
            "Check the imperfection with `gmnia verify`."
        )


def warnings_of(analysis: Analysis) -> Iterator[str]:
    case, estimate, buckling, path = analysis.case, analysis.estimate, analysis.buckling, analysis.path
    if buckling:
        yield from about_buckling(case, buckling, estimate)
    yield from analysis.remarks
    if analysis.variants and analysis.until == "gmnia":
        yield from about_imperfection(case, analysis.variants[0], estimate)
    if buckling and path and path.limit:
        yield from about_collapse(case, buckling, path, estimate)
