"""A portal frame in its plane, by gmnia's shells and by OpenSeesPy's fibre beams. It prints both resistances as JSON."""

import json
import tempfile
import time
from itertools import pairwise

import numpy as np
import openseespy.opensees as ops

import gmnia

SPAN, EAVES, RISE = 8000.0, 4000.0, 400.0
DEPTH, WIDTH, FLANGE, WEB, FY, E = 200.0, 160.0, 14.0, 10.0, 235.0, 210e3
# kN: on each column's head, on the ridge, and sideways at the left eave. The frame fails by swaying.
HEAD, RIDGE, WIND = 200.0, 20.0, 10.0
ELEMENTS = 12


def case() -> gmnia.Case:
    """With a thick panel in the knees, since the beams have rigid joints."""
    plates = {"depth": DEPTH, "top_flange": {"width": WIDTH, "thickness": FLANGE}, "web": {"thickness": WEB}}
    frame = {
        "span": SPAN,
        "eaves": EAVES,
        "rise": RISE,
        "planar": True,
        "column": plates,
        "rafter": plates,
        "knee_web": 30,
    }
    point = {"kind": "point", "height": "shear_centre", "x": EAVES}
    loads = [
        point | {"member": "columns", "value": HEAD},
        point | {"member": "left_column", "direction": "x", "value": WIND},
        point | {"member": "left_rafter", "x": float(np.hypot(SPAN / 2, RISE)), "value": RIDGE},
    ]
    return gmnia.parse_case({"material": {"fy": FY, "model": "bilinear"}, "frame": frame, "loads": loads})


def fibre_beams(sway: float) -> float:
    """With the same lean at the eaves. The short elements within the knees stay elastic, as the shells' panels do."""
    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.uniaxialMaterial("Steel01", 1, FY, E, 1e-4)
    ops.uniaxialMaterial("Elastic", 2, E)
    for tag in (1, 2):
        ops.section("Fiber", tag)
        inner = DEPTH / 2 - FLANGE
        for low, high, width in ((-DEPTH / 2, -inner, WIDTH), (-inner, inner, WEB), (inner, DEPTH / 2, WIDTH)):
            ops.patch("rect", tag, 12, 1, low, -width / 2, high, width / 2)
        ops.beamIntegration("Lobatto", tag, tag, 4)
    ops.geomTransf("Corotational", 1)
    corners = np.array([(0, 0), (sway, EAVES), (SPAN / 2 + sway, EAVES + RISE), (SPAN + sway, EAVES), (SPAN, 0)])
    points = [corners[0]]
    for number, (start, end) in enumerate(pairwise(corners)):
        knee = (DEPTH - FLANGE) / 2 / np.linalg.norm(end - start)
        shares = np.append(np.linspace(0, 1 - knee, ELEMENTS), 1)
        points += [start + share * (end - start) for share in (1 - shares[::-1] if number % 2 else shares)[1:]]
    for tag, point in enumerate(points):
        ops.node(tag, *map(float, point))
    for tag in range(4 * ELEMENTS):
        in_knee = tag in (ELEMENTS - 1, ELEMENTS, 3 * ELEMENTS - 1, 3 * ELEMENTS)
        ops.element("forceBeamColumn", tag + 1, tag, tag + 1, 1, 1 + in_knee)
    for base in (0, 4 * ELEMENTS):
        ops.fix(base, 1, 1, 0)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    for corner, sideways, down in ((1, WIND, HEAD), (2, 0.0, RIDGE), (3, 0.0, HEAD)):
        ops.load(corner * ELEMENTS, 1e3 * sideways, -1e3 * down, 0.0)
    ops.system("BandGeneral")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-7, 50)
    ops.algorithm("Newton")
    ops.integrator("DisplacementControl", ELEMENTS, 1, 1.0)
    ops.analysis("Static")
    highest = 0.0
    while ops.analyze(1) == 0 and ops.getLoadFactor(1) > 0.99 * highest:
        highest = max(highest, ops.getLoadFactor(1))
    return highest


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        result = gmnia.run(case(), folder, report=False)
    between = time.perf_counter()
    lean = next(bow["amplitude_mm"] for bow in result["imperfection.bows"] if bow["member"] == "frame")
    beams = fibre_beams(lean)
    found = {"shells": result["gmnia.alpha_ult"], "beams": beams, "sway_mm": lean, "shells_s": between - start}
    print(json.dumps(found | {"beams_s": time.perf_counter() - between}))
