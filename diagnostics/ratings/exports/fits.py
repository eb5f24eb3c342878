"""The tables that describe a fitted model, on whichever page it is shown."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from companies.common.tables.description import Table, number, percent, ratio, text, whole
from diagnostics.labels import RISK_GRADES
from diagnostics.methods.working_capital.surfaces import Surface
from diagnostics.ratings.capital_charts import kept_terms
from diagnostics.ratings.exports.columns import titled
from diagnostics.ratings.risk_wording import GradeRow


def grades_table(rows: list[GradeRow], about: Sequence[object] = ()) -> Table:
    columns = [
        whole(_("Risk score's grade"), "grade"),
        titled(_("Name"), "grade", RISK_GRADES),
        number(_("Points from"), lambda row: row.bounds[0]),
        number(_("Points to"), lambda row: row.bounds[1]),
        whole(_("Filings tested"), lambda row: row.record and row.record.cases),
        whole(_("Distress followed"), lambda row: row.record and row.record.events),
        percent(_("Share"), lambda row: row.record.events / row.record.cases if row.rate else None),
        text(_("Reason"), lambda row: "" if row.rate else _("too few cases")),
    ]
    return Table(_("What followed each grade"), rows, columns, about)


def equation_table(surface: Surface | None, about: Sequence[object] = ()) -> Table | None:
    if surface is None:
        return None
    columns = [
        text(_("Term"), lambda row: row[0] or _("Intercept")),
        number(_("Coefficient"), 1),
        ratio(_("t-value"), 2),
    ]
    return Table(_("The equation"), kept_terms(surface), columns, about)
