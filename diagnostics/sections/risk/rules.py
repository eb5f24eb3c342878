"""Shows the risk model among the settings of a methodology."""

from django.utils.translation import gettext as _

from companies.common.ui import formats
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.risk.factors import FACTOR_INDICATORS, NO_EQUITY
from diagnostics.methods.risk.model import default_model
from diagnostics.sections.rules_form import Rows


def describe_rules(methodology: Methodology) -> Rows:
    model = methodology.risk
    source = _("Default") if model == default_model() else _("The organisation's own model")
    points = [(FACTOR_INDICATORS[s.factor], s.max_points) for s in model.shapes]
    return [
        (_("Model"), source),
        (_("Grades 2 to 5 start at"), "; ".join(map(formats.exact, model.grade_bounds))),
        *(
            (_(indicator.title), _("points: up to %s") % formats.number(most, 1))
            for indicator, most in (*points, (NO_EQUITY, model.no_equity_points))
        ),
    ]
