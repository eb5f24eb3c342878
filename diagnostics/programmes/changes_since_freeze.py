"""What has changed since a programme was frozen, company by company."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import pandas as pd
from django.utils.translation import gettext as _

from diagnostics.methods.programmes.changes import changes_since
from diagnostics.methods.programmes.review import Review
from diagnostics.programmes import wording
from diagnostics.programmes.firms import Firm, firms_in


@dataclass(frozen=True)
class Change:
    """A company's result as frozen and today. `then` or `now` is None if it was no candidate."""

    then: Firm | None
    now: Firm | None

    @property
    def firm(self) -> Firm:
        firm = self.then or self.now
        assert firm
        return firm

    @property
    def causes(self) -> list[str]:
        then, now = self.then, self.now
        if then is None or now is None:
            return [_("No longer a candidate") if then else _("A new candidate")]
        if not then.filing_id and now.filing_id:
            return [_("Its statements have since arrived")]
        causes = list(_changed_figures(then, now)) if now.filing_id else []
        if then.group != now.group:
            causes.append(f"{then.group_title} → {now.group_title}")
        causes += [str(wording.BARS[bar]) for bar in now.bars if bar not in then.bars]
        if then.bars and not now.bars:
            causes.append(_("It now fits the programme's candidates"))
        return causes or [_("Its own figures are the same; those of others changed")]


def _changed_figures(then: Firm, now: Firm) -> Iterator[str]:
    for key, subject in then.record.subjects.items():
        before, after = then.record.cells(key)[then.row], now.record.cells(key)[now.row]
        if before != after and not (pd.isna(before) and pd.isna(after)):
            texts = (
                wording.value_text(subject, one, None if isinstance(other, str) else other)
                for one, other in ((before, after), (after, before))
            )
            yield f"{wording.subject_title(subject)}: {' → '.join(texts)}"


@dataclass(frozen=True)
class ChangesSinceFreeze:
    frozen: Review
    today: Review

    @cached_property
    def table(self) -> pd.DataFrame:
        return changes_since(self.frozen, self.today)

    @property
    def counts(self) -> dict[str, int]:
        return {name: int(self.table[name].sum()) for name in ("new_inputs", "enters", "leaves")}

    def changes(self, table: pd.DataFrame) -> list[Change]:
        """Build a `Change` for each of the given rows of `self.table`."""
        then, now = _firms(self.frozen, table["row_then"]), _firms(self.today, table["row_now"])
        return [Change(then.get(company), now.get(company)) for company in table.index]


def _firms(review: Review, rows: pd.Series) -> dict[str, Firm]:
    table = review.table.loc[rows.dropna().astype(int)]
    return {firm.company: firm for firm in firms_in(review.record, table)}
