"""Members whose webs or plates bend, which beam theory cannot follow: the table of errors in docs/theory.md."""

from defaults import limits
from members import beam, portal, rolled

S355 = {"material.grade": "S355"}
UDL = {"kind": "udl", "value": 10, "height": "top"}
UPLIFT = UDL | {"value": -10}
SHEETING = {"kind": "continuous", "height": "top", "lateral": True}
PURLINS = {"kind": "lateral", "height": "top", "x": [800, 2400, 4000, 5600, 7200]}


def _ipe(span=4000, cope=None, held=None, load=UDL):
    """An IPE 300. `cope` is a flange, a length and a depth, and `held` the depth of web that a fin plate holds."""
    keys = {"copes": [{"end": "both", **dict(zip(("flange", "length", "depth"), cope, strict=True))}]} if cope else {}
    keys |= {"left": {"web": held}, "right": {"web": held}} if held else {}
    return rolled(load, span=span, changes=S355, **keys)


def _stepped_column(x):
    segment = {"x1": x, "section": "HEA 200"}
    return rolled({"kind": "axial", "value": 100}, section="HEA 300", segments=[segment], changes=S355)


def _under_uplift():
    welded = {"span": 8000, "straight": "bottom", "restraints": [SHEETING], "changes": S355}
    roof = {"member": "rafters"}
    return {
        "ridged beam": beam(UPLIFT, depth=[300, 500, 300], **welded),
        "ridged beam with a thin, deep web": beam(UPLIFT, depth=[400, 900, 400], web={"thickness": 4}, **welded),
        "that beam under purlins": beam(
            UPLIFT, depth=[400, 900, 400], web={"thickness": 4}, **welded | {"restraints": [PURLINS]}
        ),
        "ridged beam with a deep web": beam(UPLIFT, depth=[400, 900, 400], web={"thickness": 9}, **welded),
        "level beam with a thin, deep web": beam(UPLIFT, depth=900, web={"thickness": 4}, **welded),
        "pitched frame": portal(UPLIFT | roof, rise=800, restraints=[SHEETING | roof], changes=S355),
    }


def members():
    """Their names begin with their kind."""
    copes = [("top", 120, 35), ("top", 300, 35), ("top", 200, 90), ("bottom", 200, 35), ("both", 150, 35)]
    return {
        **{f"Uplift: {name}": case for name, case in _under_uplift().items()},
        **{f"Coped: {flange}, {a} by {b}": _ipe(cope=(flange, a, b)) for flange, a, b in copes},
        **{f"Held: over {held} of {span}": _ipe(span, held=held) for span in (3000, 6000) for held in (120, 220)},
        "Held under uplift: over 150 of 2000": _ipe(2000, held=150, load=UPLIFT),
        "Coped and held: 120 by 35, over 150": _ipe(cope=copes[0], held=150),
        **{f"Stepped: at {x}": _stepped_column(x) for x in (1500, 3000)},
    }


def beam_theory(bench):
    table = limits(bench, "beam_theory", members()).set_index("case")
    critical = table["estimate.alpha_cr"] / table["lba.alpha_cr_global"]
    print(critical.to_frame("critical").assign(resistance=table["eurocode"] / table["gmnia.alpha_ult"]).round(3))
