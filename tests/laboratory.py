"""The set-ups for laboratory tests, one for each table and the same for all of its rows.

The two tables of patch loading are shipped studies. The other two may not be passed on, so docs/validation.md
names their sources, and the columns that are read here.
"""

import pandas as pd

# A specimen whose bow was measured as 0 gets this share of its length, since a perfect one never leaves its axis.
LEAST_BOW = 1 / 20_000


def _given(value):
    return None if pd.isna(value) else value


def _column_section(row):
    """Bent about z where the test was about the minor axis."""
    if row.shape == "I":
        flange = {"width": row.b_mm, "thickness": row.tf_mm}
        return {"depth": row.h_mm, "top_flange": flange, "web": {"thickness": row.tw_mm}}
    if row.shape == "CHS":
        return {"section": f"CHS {row.D_mm}x{row.t_mm}"}
    sharp = {"corner_radius": 0} if row.made == "welded" else {}
    return {"section": f"RHS {row.h_mm}x{row.b_mm}x{row.t_mm}", **sharp}


def stainless_column(row):
    """With its real ends, its measured bow and steel, the default buckles, and no residual stresses."""
    ends = "fixed" if row.ends == "fixed-fixed" else "fork"
    length = row.L_mm if ends == "fixed" else row.Lcr_mm
    steel = {"model": "ramberg_osgood", "E": row.E_MPa, "fy": row.f02_MPa, "n": row.n, "fu": _given(row.fu_MPa)}
    return {
        "title": row.id,
        "material": steel,
        "column": {"length": length, "left": ends, "right": ends, **_column_section(row)},
        "restraints": [{"kind": "continuous", "lateral": True, "twist": True}] if row.axis == "major" else [],
        "loads": [{"kind": "axial", "value": row.Nexp_kN}],
        "imperfection": {"method": "amplitude", "amplitude": round(max(row.bow_plus_ecc_mm, LEAST_BOW * length), 4)},
    }


def shear_girder(row):
    """Two panels under a central load, between 20 mm stiffeners, with rigid end posts and the top flange held."""
    post = round(row.hw_mm / 5)
    stiffeners = [post, post + row.a_mm, post + 2 * row.a_mm]
    block = {"span": 2 * (post + row.a_mm), "depth": row.hw_mm + 2 * row.tf_mm, "left": "free", "right": "free"}
    block["top_flange"] = {"width": row.bf_mm, "thickness": row.tf_mm, "fy": row.fyf_MPa, "fu": row.fuf_MPa}
    block["web"] = {"thickness": row.tw_mm, "fy": row.fyw_MPa, "fu": row.fuw_MPa}
    return {
        "title": row.id,
        "material": {"grade": "S355"},
        "beam": block | {"end_plate": 20, "stiffeners": [{"x": x, "thickness": 20} for x in stiffeners]},
        "restraints": [{"kind": "support", "x": stiffeners[::2]}, {"kind": "fork", "x": stiffeners[1]}],
        "loads": [{"kind": "point", "x": stiffeners[1], "value": 2 * row.Vexp_kN, "height": "top"}],
    }


def specimens(path):
    """The rows of stainless_columns.csv or shear.csv, each with its case. The test failed at a load factor of 1."""
    table = pd.read_csv(path)
    if "Vexp_kN" in table:
        return [(row, shear_girder(row)) for row in table.itertuples()]
    return [(row, stainless_column(row)) for row in table[table["flag"] != "axis_suspect"].itertuples()]
