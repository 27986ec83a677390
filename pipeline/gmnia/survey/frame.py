"""The risks of a portal frame: those of its four members, each under its own forces."""

from dataclasses import replace

from gmnia.beam.frame import Portal
from gmnia.checks.frame import knee_findings
from gmnia.structure import Structure
from gmnia.survey.beam import survey_line
from gmnia.survey.survey import Survey


def survey_frame(structure: Structure) -> Survey:
    portal, members = Portal(structure), {}
    for part, line in zip(portal.parts, portal.lines, strict=True):
        own = survey_line(line, structure.options)
        members[part.name] = replace(
            own, risks=[replace(risk, member=part.name, start=part.clear[0]) for risk in own.risks]
        )
    return Survey(
        spans=[span for own in members.values() for span in own.spans],
        risks=[risk for own in members.values() for risk in own.risks],
        alpha_cr=min(portal.alpha_lateral, portal.plane.alpha_cr),
        reserve=min(own.reserve for own in members.values()),
        joints={found.working["member"]: found.alpha_rk or 0.0 for found in knee_findings(portal)},
        members=members,
    )
