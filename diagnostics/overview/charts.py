from django.utils.translation import gettext as _

from config.ui import charts, formats
from config.ui.charts import Chart
from diagnostics.methods.regional import MIN_COMPANIES
from diagnostics.overview.industries import Industry

_LARGEST_MARKER, _MOST_LABELLED = 54, 12


def risk_map(industries: list[Industry]) -> Chart | None:
    """Risk across, and upwards its trend, or the concentration where there is no earlier year."""
    large = [each for each in industries if each.companies >= MIN_COMPANIES]
    scored = [each for each in large if each.risk_score is not None]
    has_trend = 2 * sum(each.risk_change is not None for each in scored) >= max(len(scored), 1)
    height, title = (
        ("risk_change", _("Change of the score in a year"))
        if has_trend
        else ("concentration", _("Rank concentration"))
    )
    shown = [each for each in scored if getattr(each, height) is not None]
    if len(shown) < 2:
        return None
    shown.sort(key=lambda each: -(each.revenue or 0))
    largest = shown[0].revenue or 1
    hover = [
        f"{charts.text(str(each.group))}<br>{_risk(each)}<br>"
        f"{title}: {formats.signed(formats.number(getattr(each, height), 2))}"
        for each in shown
    ]
    sizes = [7 + _LARGEST_MARKER * ((each.revenue or 0) / largest) ** 0.5 for each in shown]
    bubbles = charts.line(
        charts.column(shown, "risk_score"),
        charts.column(shown, height),
        hover,
        mode="markers+text",
        marker={"size": sizes, "color": "--series-1", "opacity": 0.3},
        text=[each.group.code if each.group else "" for each in shown[:_MOST_LABELLED]],
        textfont={"color": "--ink"},
        cliponaxis=False,
    )
    layout = {
        "hovermode": "closest",
        "xaxis": {"title": {"text": _("Median risk score")}},
        "yaxis": {"title": {"text": title}},
        "shapes": [charts.level(0)],
    }
    return Chart(_("Industries by risk, each as large as its revenue"), [bubbles], layout)


def _risk(industry: Industry) -> str:
    return _("Median risk score") + f": {formats.number(industry.risk_score or 0, 1)}"
