"""The choices that a programme's form offers."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from companies.statements.industries import division_of
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.peers.groups import PICKED, split_key
from diagnostics.methods.programmes.subjects import number_families, subjects_of
from diagnostics.programmes.wording import group_title, subject_title
from diagnostics.ratings.models import GroupFit

Choices = list[tuple[str, str]]


def subject_choices(in_use: Iterable[str]) -> list[tuple[str, Choices]]:
    """List the subjects by family, with any key in use that is not on offer.

    Such a key, like a line by its number, must stay chosen.
    """
    families = [(_(title), family) for title, family in number_families(page_methodology())]
    known, offered = subjects_of(page_methodology()), {k for _t, each in families for k in each}
    others = [
        (key, subject_title(known[key]) if key in known else key)
        for key in in_use
        if key not in offered and not (key in known and known[key].choices)
    ]
    listed = [(t, [(key, subject_title(s)) for key, s in each.items()]) for t, each in families]
    return listed + ([(_("Other"), others)] if others else [])


def division_choices(period: str) -> Choices:
    """List the period's divisions, named in its edition, since the two editions share numbers."""
    fits = GroupFit.objects.filter(period=period).exclude(group__key__startswith=PICKED)
    keys = (split_key(key) for key in fits.values_list("group__key", flat=True))
    divisions = {division_of(code): edition for edition, code in keys if code}
    return [(each, group_title(f"{divisions[each]}-{each}")) for each in sorted(divisions)]


def including(choices: Choices, chosen: Iterable[str]) -> Choices:
    offered = dict(choices)
    return choices + [(value, value) for value in chosen if value not in offered]
