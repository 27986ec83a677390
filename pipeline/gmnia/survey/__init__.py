"""Where a member can fail, by beam theory: the bays that need a bow, and the plates that need a buckle and a fine mesh."""

from dataclasses import replace

from gmnia.case import Case
from gmnia.survey.beam import survey_beam
from gmnia.survey.frame import survey_frame
from gmnia.survey.survey import Focus, Spot, Survey
from gmnia.survey.tubes import survey_truss, survey_tube

__all__ = ["Focus", "Spot", "Survey", "survey_case"]

_SURVEYORS = {"ibeam": survey_beam, "truss": survey_truss, "tube": survey_tube, "frame": survey_frame}


def survey_case(case: Case) -> Survey:
    return replace(_SURVEYORS[case.shape](case.idealised()), every_slender_plate=case.imperfection.local is True)
