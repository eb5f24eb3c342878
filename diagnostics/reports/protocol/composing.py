from collections.abc import Iterator

from django.utils import timezone
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from companies.common.pdf.document import (
    Block,
    Bullets,
    Callout,
    Column,
    Document,
    Fact,
    Facts,
    Heading,
    Note,
    Paragraph,
    Signatures,
    Table,
    Together,
    figures,
)
from companies.common.ui import formats
from companies.common.ui.inline import Code, Muted
from diagnostics.programmes import wording
from diagnostics.programmes.models import Programme, programmes
from diagnostics.programmes.results import DamagedRecordError, review_of
from diagnostics.programmes.summary import Summary
from diagnostics.reports.protocol import lists
from diagnostics.reports.refusals import RefusedError


def document(period: str, programme: int) -> Document:
    """Compose the protocol from the frozen record alone, so that it always says the same."""
    frozen = programmes().get(pk=programme)
    try:
        summary = Summary(review_of(frozen))
    except DamagedRecordError as error:
        raise RefusedError(_("The stored record does not match its digest.")) from error
    return Document(
        kind=_("Programme protocol"),
        title=summary.terms.name,
        period=period,
        methodology_version=summary.review.record.methodology_version,
        blocks=[
            *_result(frozen, summary),
            *_rules(summary),
            *lists.selected(summary),
            *lists.overrides(summary),
            *lists.stability(summary),
            *lists.not_selected(summary),
            *lists.not_eligible(summary),
            *lists.by_industry(summary),
            Together([Heading(_("How the result is reached")), Bullets(summary.method)]),
            _signatures(frozen),
        ],
    )


def _result(programme: Programme, summary: Summary) -> Iterator[Block]:
    review, counts = summary.review, summary.review.counts
    among = _("of %(count)s") % {"count": formats.number(counts["candidates"])}
    size = _("of %(count)s") % {"count": summary.fund}
    if summary.terms.budget is not None:
        size = wording.roubles(review.spent)
    cut_off = "–" if review.cut_off is None else wording.points(review.cut_off)
    yield Facts(
        [
            Fact(_("Eligible"), formats.number(counts["eligible"]), among),
            Fact(_("Selected companies"), formats.number(counts["selected"]), size),
            Fact(_("Cut-off score"), cut_off),
            Fact(_("Close decisions"), formats.number(summary.close_calls)),
        ]
    )
    moment = date_format(timezone.localtime(programme.frozen_at), "j E Y, H:i T")
    frozen_on = _(
        "Frozen on %(moment)s by %(author)s. The SHA-256 digest of its rules, inputs and result:"
    )
    yield Paragraph(frozen_on % {"moment": moment, "author": programme.frozen_by}, leads_in=True)
    yield Paragraph(Code(programme.digest))
    if summary.warnings:
        yield Callout("pre_crisis", _("For the committee's attention"), [Bullets(summary.warnings)])


def _rules(summary: Summary) -> Iterator[Block]:
    yield Heading(pgettext("programme", "Terms"))
    yield Table([Column(width=62), Column()], [(Muted(a), b) for a, b in summary.facts])
    yield Heading(_("Criteria"), 2)
    yield Table(
        [Column(_("Criterion")), Column(_("Direction"), 50), figures(_("Weight"))],
        [(title, way, formats.percent(share)) for title, way, share in summary.criteria],
    )
    if summary.exclusions:
        rows = [(text, formats.number(count)) for _key, text, count in summary.exclusions]
        yield Heading(_("Eligibility"), 2)
        yield Table([Column(_("Condition")), figures(_("Not eligible"), 34)], rows)
        yield Note(_("A company may fail several rules. An unknown figure meets none."))


def _signatures(programme: Programme) -> Block:
    roles = [_("Chair of the committee"), _("Secretary"), *[_("Committee member")] * 2]
    return Together(
        [
            Heading(_("Signatures")),
            Paragraph(_("The result that is signed has this digest:")),
            Paragraph(Code(programme.digest)),
            Signatures(roles, [_("signature"), _("full name"), _("date")]),
        ]
    )
