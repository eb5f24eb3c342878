from django.utils.translation import gettext as _

from companies.common.ui import charts, formats
from companies.common.ui.charts import Chart
from diagnostics.methods.regional import MIN_COMPANIES
from diagnostics.overview.industries import Industry

_LARGEST_MARKER, _MOST_LABELLED = 54, 16


def risk_map(industries: list[Industry]) -> Chart | None:
    """Plot industries' risk against its trend, or against concentration with no earlier year."""
    large = [each for each in industries if each.companies >= MIN_COMPANIES]
    scored = [each for each in large if each.risk_score is not None]
    has_trend = 2 * sum(each.risk_change is not None for each in scored) >= len(scored)
    height = "risk_change" if has_trend else "leaders_share"
    shown = [each for each in scored if getattr(each, height) is not None]
    if len(shown) < 2:
        return None
    shown.sort(key=lambda each: -(each.revenue or 0))
    risks, heights = charts.column(shown, "risk_score"), charts.column(shown, height)
    across = _("Median risk score")
    upwards = _("Change of the score in a year") if has_trend else _("Share of the largest three")
    hover = [
        f"{charts.text(str(each.group))}<br>{across}: {formats.number(x, 1)}<br>{upwards}: "
        + (formats.signed(formats.number(y, 1)) if has_trend else formats.percent(y, 0))
        for each, x, y in zip(shown, risks, heights, strict=True)
    ]
    largest = shown[0].revenue or 1
    sizes = [7 + _LARGEST_MARKER * ((each.revenue or 0) / largest) ** 0.5 for each in shown]
    bubbles = charts.line(
        risks,
        heights,
        hover,
        mode="markers+text",
        marker={"size": sizes, "color": "--series-1", "opacity": 0.3},
        text=[each.group.code if each.group else "" for each in shown[:_MOST_LABELLED]],
        textfont={"color": "--ink"},
        cliponaxis=False,
    )
    layout = {
        "hovermode": "closest",
        "xaxis": {"title": {"text": across}},
        "yaxis": {"title": {"text": upwards}, "tickformat": "" if has_trend else ".0%"},
        "shapes": [charts.level(0)] if has_trend else [],
    }
    return Chart(_("Industries by risk, each as large as its revenue"), [bubbles], layout)
