"""The peer rating in a company's report."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from companies.common.pdf.document import (
    Block,
    Fact,
    Facts,
    Heading,
    Note,
    Paragraph,
    Together,
)
from companies.common.tables.printing import printed
from companies.common.ui import formats
from companies.common.ui.inline import Remark
from diagnostics.dossier.dossier import Dossier
from diagnostics.labels import REASONS, RISK_CLASSES
from diagnostics.methods.peers.fit_record import FitRecord
from diagnostics.sections.peer_rating import tables
from diagnostics.sections.peer_rating.position import (
    BlockStanding,
    block_standings,
)
from diagnostics.sections.phrases import explained, sentences, share_of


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
    if (table := tables.peers(dossier)) and table.rows:
        yield printed(table)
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


def _about(dossier: Dossier, fit: FitRecord) -> str:
    stand_ins = _("Peers that stand in with their latest filing of the past 12 months: %(count)s.")
    return sentences(
        "" if dossier.is_confined else _("The tick marks the median."),
        _(
            "A class measures the distance from the group's best on every indicator at once, so in "
            "most real industries class 4 is the usual one. It is not a forecast, and raises no "
            "alert."
        ),
        stand_ins % {"count": formats.number(fit.stand_ins)} if fit.stand_ins else "",
        _("This company is excluded from its group's fits.") if dossier.is_excluded else "",
    )


def explanation(dossier: Dossier) -> Paragraph:
    return explained(
        _("Peer rating"),
        _(
            "Each indicator is set against the best in the peer group, with outliers clipped. The "
            "rating is the distance from that best, from 0 to 1: lower is better, and so is rank 1."
        ),
    )
