"""An empty workbook that imports as it is, once filled in."""

from io import BytesIO

from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.filings.indicators import importable_indicators
from companies.statements.lines import LINES, Form

# The lines of the first two forms up to net profit, and the cash flows that methods use.
_LEFT_OUT = {"2411", "2412", "2420", "2421", "2430", "2450", "2460", "2500", "2510", "2520", "2530"}
_CASH_FLOWS = ("4122", "4100", "4221")


def template_workbook() -> bytes:
    from xlsxwriter import Workbook

    lines = [
        line
        for code, line in LINES.items()
        if code not in _LEFT_OUT and (line.form is not Form.CASH_FLOW or code in _CASH_FLOWS)
    ]
    described = [_("INN"), _("Name"), _("OKVED"), _("Period")]
    own = [key for key, each in importable_indicators().items() if each.is_own]
    headers = [
        *described,
        *(f"{line.number} {line.title(get_language())}".strip() for line in lines),
        *own,
    ]
    content = BytesIO()
    with Workbook(content, {"strings_to_formulas": False}) as workbook:
        sheet = workbook.add_worksheet(_("Statements"))
        style = {"text_wrap": True, "valign": "top", "bg_color": "#EFEEFC", "bottom": 1}
        plain, total = workbook.add_format(style), workbook.add_format(style | {"bold": True})
        # As text, an INN keeps its zero, and 24.10 does not turn into a date.
        sheet.set_column(0, len(described) - 1, 16, workbook.add_format({"num_format": "@"}))
        sheet.set_column(
            len(described), len(headers) - 1, 16, workbook.add_format({"num_format": "#,##0"})
        )
        sheet.write(0, 0, _("Amounts in thousands of roubles. Flows are year to date."))
        sheet.write(
            1,
            0,
            _("A row for each company and period, such as 2024 or 2024Q3. An empty line is zero."),
        )
        sheet.set_row(3, 62)
        for column, header in enumerate(headers):
            sheet.write_string(3, column, header, total if header[2:5] == "00 " else plain)
        sheet.freeze_panes(4, len(described))
    return content.getvalue()
