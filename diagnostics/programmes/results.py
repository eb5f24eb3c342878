"""A programme's result: that of today's data for a draft, and the stored one once it is frozen."""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable

from django.db.models import Sum

from diagnostics.methodology.current import load_methodology
from diagnostics.methods.programmes.decision import decide
from diagnostics.methods.programmes.record import Record, digest_of
from diagnostics.methods.programmes.review import Review
from diagnostics.methods.programmes.subjects import Subject, subjects_of
from diagnostics.methods.programmes.terms import Override
from diagnostics.programmes.candidates import gather
from diagnostics.programmes.models import FrozenRecord, Programme
from diagnostics.ratings.models import PeerGroup

# Each process keeps its last few results, so that turning a page ranks nobody again.
_MOST_KEPT = 4
_kept: OrderedDict[Hashable, Review] = OrderedDict()
_cache_lock = threading.Lock()


class DamagedRecordError(Exception):
    """A frozen programme's record does not match its digest."""


def review_of(programme: Programme) -> Review:
    if not programme.is_frozen:
        return review_today(programme)
    return _cached_review(
        programme, programme.digest, lambda: Record.load(record_content(programme))
    )


def review_today(programme: Programme) -> Review:
    state = (programme.revision, publications())
    return _cached_review(programme, state, lambda: _decide_today(programme))


def publications() -> int:
    """Return a counter that rises whenever a peer group's results are published."""
    return PeerGroup.objects.aggregate(total=Sum("rated_version"))["total"] or 0


def stored_content(programme: Programme) -> bytes:
    stored = FrozenRecord.objects.filter(programme=programme).first()
    return stored.content if stored else b""


def record_content(programme: Programme) -> bytes:
    if not programme.is_frozen:
        return review_today(programme).record.dump()
    content = stored_content(programme)
    if digest_of(content) != programme.digest:
        raise DamagedRecordError
    return content


def _decide_today(programme: Programme) -> Record:
    terms, methodology = programme.terms, load_methodology()
    offered = subjects_of(methodology)
    # An own indicator that has since been removed is unknown for everybody.
    subjects = {key: offered.get(key, Subject(key)) for key in terms.keys}
    candidates = gather(terms, programme.applications, subjects)
    overrides = tuple(
        Override(o.company.identifier, o.selected, o.reason, o.author, o.made_at)
        for o in programme.overrides.select_related("company")
    )
    return Record(
        terms,
        subjects,
        methodology.version,
        methodology.peers.collinearity_limit,
        programme.applications is not None,
        overrides,
        candidates,
        decide(terms, candidates, overrides),
    )


def _cached_review(programme: Programme, state: Hashable, make: Callable[[], Record]) -> Review:
    programme.claim_for_tenant()
    key = (programme.organisation_id, programme.pk, programme.created_at, state)
    with _cache_lock:
        review = _kept.pop(key, None)
    review = review or Review(make())
    with _cache_lock:
        _kept[key] = review
        while len(_kept) > _MOST_KEPT:
            _kept.popitem(last=False)
    return review
