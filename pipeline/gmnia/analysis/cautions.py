"""Warnings: what the engineer has to decide. What the analysis can mend by itself, it mends."""

from collections.abc import Iterator, Sequence

from gmnia.analysis.gmnia import Path
from gmnia.analysis.imperfection import Variant
from gmnia.analysis.lba import Buckling
from gmnia.analysis.limit import TOLERANCE
from gmnia.analysis.state import Analysis
from gmnia.checks import Estimate, overall
from gmnia.model import LOCAL, Model
from gmnia.structure import Structure

# Shells bend at joints and across webs, so they may rightly lie below rigid-section theory. They should not lie above.
MOST_OVER_THEORY = 1.25
# A mode this far above first yield has no bearing on the resistance.
IRRELEVANT = 6
# An amplitude that is given counts as well below its rule under this share of it.
WELL_BELOW = 0.7
# Of a scan: the share of the plates that it must cover, that of its points which may stray, and its error over its size.
LEAST_COVERAGE, MOST_STRAYS, MOST_MISFIT = 0.8, 0.02, 0.15


def about_buckling(buckling: Buckling, estimate: Estimate) -> Iterator[str]:
    member = buckling.first_global
    alpha_cr = None if estimate.without_a_rule else estimate.alpha_cr  # at such a detail it is cautious by design
    if member and alpha_cr and alpha_cr < IRRELEVANT * (estimate.alpha_yield or 0):
        # On top of held loads, two factors may lie far apart though the critical loads are close.
        ratio = overall.by_shells(estimate.checks, alpha_cr) / overall.by_shells(estimate.checks, member.alpha)
        if ratio > MOST_OVER_THEORY:
            yield (
                f"The shells' global critical load is {ratio - 1:.0%} above beam theory's ({member.alpha:.4g} against "
                f"{alpha_cr:.4g}). It relies on the end plates and stiffeners: check that they are as built."
            )


def about_given_shape(structure: Structure, variant: Variant) -> Iterator[str]:
    if (scan := variant.record.scan) and scan.coverage < LEAST_COVERAGE:
        yield (
            f"The scan covers {scan.coverage:.0%} of the plates. The rest runs on smoothly from it, and has no "
            "imperfection of its own, so the resistance may be too high."
        )
    if scan and scan.left_out > MOST_STRAYS * scan.points:
        yield f"{scan.left_out} of the scan's {scan.points} points lie too far from the fit, and were left out. Check its picture."
    size = (variant.record.amplitude_mm or 0) / structure.options.imperfection.scale
    if scan and scan.rms_error_mm > MOST_MISFIT * size + 0.01:
        yield (
            f"The fit misses the scan's points by {scan.rms_error_mm:.2g} mm, which is much for its size. Check that they "
            "lie on the mid-surfaces, and that the mesh is fine enough for their waves."
        )
    if structure.members and not structure.options.residual_stresses and structure.steel.yields:
        yield "The imperfection is as given, with no bow or buckle added and no residual stresses. It must allow for those."


def about_imperfection(
    structure: Structure, model: Model, variant: Variant, rivals: Sequence[Variant] = ()
) -> Iterator[str]:
    """The defaults need none of these. `rivals` are all the imperfections that were tried."""
    block, record = structure.options.imperfection, variant.record
    if variant.is_given:
        yield from about_given_shape(structure, variant)
        return
    if block.local is True and not any(mode.kind == LOCAL for each in (variant, *rivals) for mode, _ in each.parts):
        yield "No local mode is among the first 48, so none was added."
    if block.sign and any(each.leaves_out_a_sign for each in (variant, *rivals)):
        yield f"imperfection.sign = {block.sign} leaves out the other sign, which may be the worse. Remove it to have that solved."
    elif any(each.leaves_out_a_sign for each in (variant, *rivals)):
        yield "A negative amplitude leaves out the other sign, which may be the worse. A positive one has both solved."
    if block.local is False and model.panels:
        plates = " and the ".join(dict.fromkeys(panel.plate for panel in model.panels))
        yield (
            f"The {plates} can buckle before the limit but got no local imperfection, so the resistance may be "
            "too high. Remove imperfection.local = false."
        )
    elif block.local is False:
        yield "No plate can get a local imperfection, even if it yields far. Remove imperfection.local = false."
    usual = max((panel.amplitude for panel in model.panels), default=0.0)
    if (block.local_amplitude or usual) < WELL_BELOW * usual:
        yield f"The local amplitude is well below the {usual:.3g} mm of EN 1993-1-5, so the resistance may be too high."
    if structure.options.residual_stresses and block.method in ("ec3_eigenmode", "tabulated"):
        yield "Residual stresses are counted twice: an equivalent imperfection already allows for them."
    rounded_steel = structure.steel.model in ("cold_formed", "ramberg_osgood")
    if block.method == "geometric" and not structure.options.residual_stresses and not rounded_steel:
        yield "A geometric imperfection without residual stresses overstates the resistance. Use an equivalent one."
    amplitude, equivalent = record.amplitude_mm or 0, record.equivalent_mm or 0
    if block.method == "amplitude" and not structure.options.residual_stresses and amplitude < WELL_BELOW * equivalent:
        yield f"The amplitude is well below the {equivalent:.3g} mm of 5.3.2(11), so the resistance may be too high."
    bow = min((bay.length for bay in model.bows), default=0.0) / 1000
    is_geometric = block.method == "geometric" or structure.options.residual_stresses
    if is_geometric and block.amplitude is not None and amplitude < WELL_BELOW * bow:
        yield f"The amplitude is well below L/1000 = {bow:.3g} mm, so the resistance may be too high."
    if block.scale != 1:
        yield f"The imperfection is scaled by {block.scale:g}, so it is not that of the rule named."


def about_collapse(structure: Structure, model: Model, buckling: Buckling, path: Path) -> Iterator[str]:
    assert path.limit
    alpha, member = path.limit.alpha, buckling.first_global
    if path.limit.uncertainty > TOLERANCE:
        yield (
            f"The limit lies between two load steps and may be about {path.limit.uncertainty:.1%} higher. "
            "Raise analysis.refine_steps."
        )
    if structure.options.mesh.refine < 1:
        yield f"mesh.refine = {structure.options.mesh.refine:g} is coarser than the validated mesh, so the resistance may be too high."
    if member and alpha > member.alpha:
        yield (
            f"The resistance is above the elastic critical load ({member.alpha:.4g}): it relies on large displacements "
            "after buckling. Decide whether they are acceptable, or lower analysis.displacement_limit."
        )
    for bay in model.bows if structure.options.imperfection.mode is not None else ():
        if bay.alpha < alpha and abs(bay.bow_in(path.variant.shift)) < 0.5 * bay.amplitude:
            yield (
                f"The chosen mode leaves the {bay.member} nearly straight from x = {bay.x[0]:.0f} to {bay.x[1]:.0f}, "
                "where it may buckle first. Remove imperfection.mode."
            )
            break


def about_a_perfect_mesh(structure: Structure, buckling: Buckling, alpha: float) -> Iterator[str]:
    if structure.steel.yields and buckling.modes and buckling.modes[0].alpha < IRRELEVANT * alpha:
        yield (
            f"The amplitude is 0, though the structure has a critical factor of {buckling.modes[0].alpha:.4g}. "
            "Unless the mesh itself is imperfect, a real one may carry much less."
        )


def warnings_of(analysis: Analysis) -> Iterator[str]:
    structure, model, buckling, path = analysis.structure, analysis.model, analysis.buckling, analysis.path
    if buckling:
        yield from about_buckling(buckling, analysis.estimate)
    yield from analysis.remarks
    if analysis.variant and analysis.until == "gmnia":
        yield from about_imperfection(structure, model, analysis.variant, analysis.variants)
    if buckling and path and path.limit:
        yield from about_collapse(structure, model, buckling, path)
    if path and path.limit and analysis.solver == "ccx" and path.variant.is_exact(model):
        yield (
            "ccx alone cannot see a loss of stability, and this imperfection may lack the mode in which the structure "
            'buckles. The resistance may then be far too high: use solver = "auto".'
        )
    if buckling and path and path.limit and not model.members and not path.variant.record.amplitude_mm:
        yield from about_a_perfect_mesh(structure, buckling, path.limit.alpha)
    if analysis.unmended:
        yield f"In the last of {len(analysis.mended) + 1} models, {analysis.unmended}. Check the result with `gmnia verify`."
