"""Validates a risk model's factors, points, grades and evidence."""

import re
from itertools import pairwise

import numpy as np

from companies.statements.notices import excerpt
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.numerics import denoised
from diagnostics.methods.risk.factors import EQUITY_RATIO, FACTORS
from diagnostics.methods.risk.model import (
    GRADES,
    MAX_SCORE,
    POINT_DECIMALS,
    Evidence,
    RiskModel,
    Shape,
)

MAX_KNOTS = 50
_PERIOD = re.compile(r"[0-9]{4}Q[1-4]")


def validate_risk(model: RiskModel) -> None:
    shapes = {shape.factor: shape for shape in model.shapes}
    for shape in model.shapes:
        _check_shape(shape)
    if len(shapes) < len(model.shapes) or EQUITY_RATIO not in shapes:
        raise MistakeError(_("The risk score needs the equity ratio, and each factor only once."))
    figures = [points for shape in model.shapes for points in shape.points]
    figures += [model.no_equity_points, *model.grade_bounds]
    if any(round(figure, POINT_DECIMALS) != figure for figure in figures):
        raise MistakeError(_("Risk points and the bounds of grades may have one decimal at most."))
    total = sum(shape.max_points for shape in model.shapes) + model.no_equity_points
    if denoised(np.array(total)) != MAX_SCORE or model.no_equity_points < 0:
        raise MistakeError(_("The largest points of the risk factors must add up to 100."))
    if not all(low < high for low, high in pairwise((0, *model.grade_bounds, MAX_SCORE))):
        raise MistakeError(_("The bounds of the risk grades must rise, between 0 and 100."))
    without_equity = shapes[EQUITY_RATIO].at(np.zeros(1)) + model.no_equity_points
    if denoised(without_equity)[0] < model.grade_bounds[-1]:
        raise MistakeError(_("A company without equity must reach the top risk grade."))
    if model.evidence and not _adds_up(model.evidence):
        raise MistakeError(_("The figures in the risk score's evidence do not fit together."))


def _check_shape(shape: Shape) -> None:
    key = excerpt(shape.factor)
    if shape.factor not in FACTORS:
        raise MistakeError(_("“%(key)s” is not a factor of the risk score."), key=key)
    gaps = [high - low for low, high in pairwise(shape.knots)]
    # A vanishing gap would give its segment an infinite slope.
    if not (2 <= len(shape.knots) == len(shape.points) <= MAX_KNOTS and min(gaps) > 1e-100):
        template = _("“%(key)s” needs 2 to %(limit)s rising knots, and points for each.")
        raise MistakeError(template, key=key, limit=MAX_KNOTS)
    if shape.points[-1] != 0 or not all(a >= b for a, b in pairwise(shape.points)):
        template = _("The points of “%(key)s” must fall to 0 as it improves, and never rise.")
        raise MistakeError(template, key=key)
    if not 0 <= shape.typical <= shape.max_points:
        template = _("The typical points of “%(key)s” must lie within its range.")
        raise MistakeError(template, key=key)


def _adds_up(evidence: Evidence) -> bool:
    grades, area = evidence.grades, evidence.auc
    figures = [x for x in (area.low, area.value, area.high) if x is not None] if area else []
    return (
        tuple(each.grade for each in grades) == GRADES
        and all(0 <= each.events <= each.cases for each in grades)
        and sum(each.cases for each in grades) == evidence.cases >= evidence.companies >= 0
        and sum(each.events for each in grades) == evidence.events
        and evidence.horizon_months > 0
        and len(figures) in (0, 1, 3)
        and all(low <= high for low, high in pairwise((0, *figures, 1)))
        and all(_PERIOD.fullmatch(code) for code in (evidence.first_period, evidence.last_period))
    )
