"""Picks the peer group and the period that a request asks for."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

from companies.statements.periods import parse_period, period_code
from diagnostics.methodology.current import methodology_behind
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.peers.groups import split_key
from diagnostics.ratings.models import GroupFit, PeerGroup


def names_group(text: str, group: PeerGroup) -> bool:
    """Return whether the text names the group: by its key, "1-27", or by its division alone."""
    text = text.strip().lower()
    names = (group.address.lower(), split_key(group.key)[1].lower())
    return bool(text) and (text in names or text.zfill(2) == group.code[:2])


@dataclass(frozen=True)
class Selection:
    periods: list[str]
    choices: list[GroupFit]
    chosen: GroupFit
    # True if what was asked for has no ranking, so that another one is shown.
    is_substitute: bool

    @cached_property
    def methodology(self) -> Methodology:
        return methodology_behind(self.chosen.methodology_version)


def select(query: Mapping[str, str]) -> Selection | None:
    fits = GroupFit.objects.select_related("group")
    periods = list(fits.order_by("-period").values_list("period", flat=True).distinct())
    if not periods:
        return None
    industry, asked = query.get("industry", ""), parse_period(query.get("period", ""))
    period = period_code(asked) if asked else ""
    if period not in periods:
        groups = [group for group in PeerGroup.objects.all() if names_group(industry, group)]
        of_industry = fits.filter(group__in=groups).order_by("-period")
        period = of_industry.values_list("period", flat=True).first() or periods[0]

    choices = sorted(
        fits.filter(period=period).defer("parameters", "summary"),
        key=lambda fit: (not fit.group.code, fit.group.code, fit.group.key),
    )
    named = [fit for fit in choices if names_group(industry, fit.group)]
    chosen = max(named or choices, key=lambda fit: (bool(fit.rated), fit.monitored, fit.companies))
    missed = (industry and not named) or (query.get("period") and period_code(asked or 0) != period)
    return Selection(
        periods,
        choices,
        fits.filter(group=chosen.group, period=period).first() or chosen,
        bool(missed),
    )
