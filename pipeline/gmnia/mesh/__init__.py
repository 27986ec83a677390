"""Shell models. I-members, single tubes, trusses and frames each have one generator here, and all return the same `Model`."""

from collections.abc import Callable

from gmnia.case import Case
from gmnia.mesh.beam import beam_model
from gmnia.mesh.frame import frame_model
from gmnia.mesh.single_tube import tube_model
from gmnia.mesh.truss import truss_model
from gmnia.model import Model
from gmnia.survey import Focus, Survey, survey_case

_GENERATORS: dict[str, Callable[[Case, Survey, Focus], Model]] = {
    "frame": frame_model,
    "ibeam": beam_model,
    "truss": truss_model,
    "tube": tube_model,
}


def build_model(case: Case, survey: Survey | None = None, focus: Focus | None = None) -> Model:
    """A model that is ready to fail wherever the survey finds a risk within the focus."""
    survey = survey or survey_case(case)
    return _GENERATORS[case.shape](case.idealised(), survey, focus or survey.first_focus())
