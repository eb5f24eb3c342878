"""Validates a programme's rules, for the form and the API alike."""

from collections.abc import Iterator, Mapping

from companies.statements.notices import excerpt
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.programmes.subjects import Subject
from diagnostics.methods.programmes.terms import Comparison, Requirement, Terms, TieBreak

MAX_RULES, MAX_CRITERIA, MAX_QUOTAS = 30, 12, 100
MAX_PLACES, MAX_SEED = 10**7, 10**9
# A run of the simulation tells weights apart to one part in 8,192.
LEAST_SHARE = 0.001
_UNKNOWN = _("There is no indicator, item or status “%(key)s”.")

Mistakes = Iterator[tuple[str, MistakeError]]


def mistakes_in(terms: Terms, subjects: Mapping[str, Subject]) -> Mistakes:
    """Yield each mistake in the terms, with the name of the part that has it."""
    yield from (("criteria", mistake) for mistake in _of_criteria(terms, subjects))
    for rule in terms.eligibility:
        yield from (("eligibility", mistake) for mistake in _of_rule(rule, subjects))
    on_statuses = [rule.indicator for rule in terms.eligibility if isinstance(rule.value, tuple)]
    if len(set(on_statuses)) < len(on_statuses):
        yield "eligibility", MistakeError(_("A status can have only one rule."))
    if (terms.places is None) == (terms.budget is None):
        yield "places", MistakeError(_("Give either a number of places or a budget."))
    elif terms.budget is None:
        if terms.tie_break == TieBreak.SMALLER_REQUEST:
            yield "tie_break", MistakeError(_("Only a programme with a budget has requests."))
        if any(quota % 1 for quota in terms.quotas.values()):
            yield "quotas", MistakeError(_("A quota of places is a whole number."))


def _of_criteria(terms: Terms, subjects: Mapping[str, Subject]) -> Iterator[MistakeError]:
    if not terms.criteria:
        yield MistakeError(_("A programme needs at least one criterion."))
    elif min(each.weight for each in terms.criteria) <= 0 or min(terms.shares) < LEAST_SHARE:
        yield MistakeError(_("Each weight must be at least a thousandth of their sum."))
    seen = set()
    for key in (each.indicator for each in terms.criteria):
        if key not in subjects:
            yield MistakeError(_UNKNOWN, key=excerpt(key))
        elif subjects[key].choices:
            yield MistakeError(_("“%(key)s” is a status, and cannot be a criterion."), key=key)
        elif (subjects[key].line or key) in seen:
            yield MistakeError(_("The criterion “%(key)s” is given twice."), key=key)
        else:
            seen.add(subjects[key].line or key)


def _of_rule(rule: Requirement, subjects: Mapping[str, Subject]) -> Iterator[MistakeError]:
    key, admitted = rule.indicator, rule.value if isinstance(rule.value, tuple) else None
    if key not in subjects:
        yield MistakeError(_UNKNOWN, key=excerpt(key))
    elif choices := subjects[key].choices:
        if rule.comparison != Comparison.ONE_OF or not admitted or set(admitted) - set(choices):
            template = _("A rule on “%(key)s” takes “in” and a list of these: %(choices)s.")
            yield MistakeError(template, key=key, choices=", ".join(choices))
    elif rule.comparison == Comparison.ONE_OF or admitted is not None:
        yield MistakeError(_("A rule on “%(key)s” compares it with one number."), key=key)
