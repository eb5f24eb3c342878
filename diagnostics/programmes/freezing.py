"""Freezes a programme's inputs, rules and result for good."""

import time
import zlib

from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from companies.common.api.errors import ConflictError
from companies.organisations.bulk import insert_frame
from companies.organisations.scope import active_organisation
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.subjects import subjects_of
from diagnostics.programmes.models import Entry, FrozenRecord, Programme, programmes
from diagnostics.programmes.results import publications, review_today
from diagnostics.ratings.freshness import results_state

SECONDS_TO_WAIT = 25


def obstacle(review: Review) -> str:
    """Say why this result must not be frozen, or return "" if it may be."""
    if lost := set(review.record.subjects) - set(subjects_of(load_methodology())):
        return _("The methodology no longer has “%s”. Change the rules.") % min(lost)
    if review.is_overdrawn:
        return _("The overrides do not fit the places, the budget or a quota. Remove some.")
    if review.table.empty or review.table["filing_id"].eq(0).all():
        return _("No candidate has filed for this period.")
    return ""


def wait_for_workers() -> None:
    deadline = time.monotonic() + SECONDS_TO_WAIT
    while results_state() == "working" and time.monotonic() < deadline:
        time.sleep(0.2)


def freeze(programme: Programme, author: str, seen_digest: str = "") -> Programme:
    """Freeze a programme: with `seen_digest`, only if the result is still the approved one."""
    programme = programmes().get(pk=programme.pk)
    if not programme.is_frozen:
        _store(programme, author, seen_digest)
        programme = programmes().get(pk=programme.pk)
    if seen_digest not in ("", programme.digest):
        raise _changed_error()
    return programme


def _store(programme: Programme, author: str, seen_digest: str) -> None:
    published = publications()
    _require_fresh_ratings()
    review = review_today(programme)
    if reason := obstacle(review):
        raise ConflictError(reason)
    if seen_digest not in ("", review.record.digest):
        raise _changed_error()
    compressed = zlib.compress(review.record.dump(), 3)
    entries = review.table.loc[review.table["company_id"] > 0, ["company_id", "outcome"]]

    with transaction.atomic():
        active_organisation().lock()
        stored = Programme.objects.filter(pk=programme.pk)
        if stored.exclude(frozen_at=None).exists():
            return
        _require_fresh_ratings()
        if published != publications() or not stored.filter(revision=programme.revision).exists():
            raise _changed_error()
        stored.update(frozen_at=timezone.now(), frozen_by=author, digest=review.record.digest)
        FrozenRecord.objects.create(programme=programme, compressed=compressed)
        insert_frame(Entry, entries.assign(programme_id=programme.pk))


def _require_fresh_ratings() -> None:
    if results_state() != "fresh":
        raise ConflictError(_("Some ratings are not up to date. Freeze once they are."))


def _changed_error() -> ConflictError:
    return ConflictError(_("The rules or the data have just changed. Review the result again."))
