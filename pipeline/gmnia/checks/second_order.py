"""Second-order effects on a check that was made with first-order forces: EN 1993-1-1 5.2.2(5)."""

import math
from dataclasses import replace

from gmnia.checks.check import Finding


def amplified(found: Finding, alpha_cr: float) -> Finding:
    """With all its forces times 1/(1 - alpha/alpha_cr), which is on the safe side for those that sway does not cause."""
    if not math.isfinite(alpha_cr) or found.alpha_rd > 1e6 * alpha_cr:  # nothing amplifies them, or there are none
        return found
    alpha_rk, alpha_rd = (1 / (1 / alpha + 1 / alpha_cr) for alpha in (found.alpha_rk or math.inf, found.alpha_rd))
    return replace(found, alpha_rk=alpha_rk, alpha_rd=alpha_rd, working=found.working | {"alpha_cr_y": alpha_cr})
