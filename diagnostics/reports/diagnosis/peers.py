"""Where the company stands among its peers."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.ui import formats
from companies.organisations.scope import active_reach
from diagnostics.labels import REASONS, RISK_CLASSES
from diagnostics.ratings.company.dossier import Dossier
from diagnostics.ratings.company.position import (
    BlockStanding,
    block_standings,
    indicator_standings,
    quartile_standings,
)
from diagnostics.ratings.models import GroupFit
from diagnostics.ratings.wording import title_of
from diagnostics.reports.pdf.document import (
    Bar,
    Block,
    Column,
    Fact,
    Facts,
    Heading,
    Muted,
    Note,
    Paragraph,
    Remark,
    Table,
    Text,
    Together,
    figures,
)
from diagnostics.reports.phrases import sentences, share_of, value


def section(dossier: Dossier) -> Iterator[Block]:
    yield Together([Heading(_("Among peers")), *_position(dossier)])


def _position(dossier: Dossier) -> Iterator[Block]:
    rating, fit = dossier.rating, dossier.group_fit
    if rating is None or fit is None:
        yield Paragraph(_("This filing has not been rated yet."))
        return
    if rating.peer_reason and not fit.fitted.lent_peers:
        yield Paragraph(_("Not ranked: %(reason)s.") % {"reason": REASONS[rating.peer_reason]})
        return
    if fit.fitted.lent_peers:
        lent = _("Rated against the benchmark “%(name)s”, so there are no ranks.")
        use = dossier.methodology.benchmark_for(rating.group.key)
        note = _(use.benchmark.note) if use and use.benchmark.note else ""
        yield Paragraph(sentences(lent % {"name": _(fit.fitted.benchmark)}, note))
    yield Facts([_block(standing, rating.peer_count) for standing in block_standings(dossier)])
    # The group's best can be a sibling's own figure.
    yield from _quartiles(dossier) if active_reach() else _shares_of_the_best(dossier)
    yield Note(_about(dossier, fit))


def _block(standing: BlockStanding, peers: int | None) -> Fact:
    if standing.risk_class is None or standing.rating is None:
        return Fact(standing.title, _("not ranked"), _("too few indicators are known"))
    risk_class = _("Risk class %(number)s: %(risk)s") % {
        "number": standing.risk_class,
        "risk": RISK_CLASSES[standing.risk_class].lower(),
    }
    rating = formats.number(standing.rating, 3)
    if not (standing.rank and peers):
        return Fact(standing.title, rating, risk_class)
    distance = _("Distance from the best: %(rating)s") % {"rating": rating}
    return Fact(standing.title, share_of(standing.rank, peers), (risk_class, Remark(distance)))


def _shares_of_the_best(dossier: Dossier) -> Iterator[Block]:
    rows: list[list[Text]] = [
        [
            standing.title,
            (value(standing.shown), Remark(standing.remark)),
            Bar(standing.reach / 100, tick=standing.median_reach / 100),
            Muted(standing.median),
            Muted(standing.best),
        ]
        for standing in indicator_standings(dossier)
    ]
    columns = [Column(_("Indicator")), figures(_("Value"), 32), Column(_("Share of the best"), 29)]
    if rows:
        yield Table([*columns, figures(_("Median"), 17), figures(_("Best"), 16)], rows)


def _quartiles(dossier: Dossier) -> Iterator[Block]:
    rows: list[list[Text]] = [
        [title_of(key), value(shown), *map(Muted, quartiles)]
        for key, shown, quartiles in quartile_standings(dossier)
    ]
    titles = (_("Lower quartile"), _("Median"), _("Upper quartile"))
    if rows:
        yield Table([Column(_("Indicator")), figures(_("Value"), 40), *map(figures, titles)], rows)


def _about(dossier: Dossier, fit: GroupFit) -> str:
    stand_ins = _("Peers that stand in with their latest filing of the past 12 months: %(count)s.")
    return sentences(
        "" if active_reach() else _("The tick marks the median."),
        _(
            "A class measures the distance from the group's best on every indicator at once, so in "
            "most real industries class 4 is the usual one. It is not a forecast, and raises no "
            "alert."
        ),
        stand_ins % {"count": formats.number(fit.stand_ins)} if fit.stand_ins else "",
        _("This company is excluded from its group's fits.") if dossier.is_excluded else "",
    )
