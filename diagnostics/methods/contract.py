"""What a method declares about itself, from which columns, rankings and back-tests follow."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
import pandas as pd

from companies.statements.notices import gettext_noop as _
from companies.statements.periods import period_code
from diagnostics.methods.indicators.built_in import Indicator, Scale

if TYPE_CHECKING:
    from diagnostics.methods.diagnosis import Histories
    from diagnostics.methods.methodology import Methodology
    from diagnostics.methods.peers.group_diagnosis import GroupDiagnosis

Columns = dict[str, np.ndarray]
Column = Callable[[pd.DataFrame], pd.Series]


class Kind(Enum):
    """What a result holds. An unknown number is NaN, and an unknown text is empty."""

    NUMBER = auto()
    WHOLE = auto()
    CODE = auto()
    WORDS = auto()
    PERIOD = auto()


@dataclass(frozen=True)
class Result:
    """One column of a method's results.

    One that is `among_peers` can change when another company's filing does. One that is not
    `printed` is stored, but is no column of `lakmus rate`. `length` limits a code.
    """

    name: str
    kind: Kind = Kind.NUMBER
    among_peers: bool = False
    printed: bool = True
    always_known: bool = False
    length: int = 40

    def plain(self, value: Any) -> float | str | None:
        """Convert a computed value to Python's own type. An unknown number becomes None."""
        if self.kind is Kind.PERIOD:
            return period_code(int(value)) if value > 0 else ""
        if self.kind in (Kind.CODE, Kind.WORDS):
            return str(value)
        return None if value != value else int(value) if self.kind is Kind.WHOLE else float(value)


class Limits(NamedTuple):
    """A single number among a method's rules, which an organisation may set within these bounds."""

    name: str
    title: str
    lowest: float
    highest: float


@dataclass(frozen=True)
class Measure:
    """Something to rank by. `column` holds the values, and `reason` says why one is missing."""

    key: str
    title: str
    column: str
    scale: Scale = Scale.RATIO
    lower_is_better: bool = False
    reason: str = ""

    @classmethod
    def of_indicator(cls, indicator: Indicator, reason: str = "") -> "Measure":
        key = indicator.key
        return cls(key, indicator.title, key, indicator.scale, indicator.lower_is_better, reason)


class Choice(NamedTuple):
    """A result with a few named values, on which a programme can set a rule."""

    name: str
    title: str
    values: Mapping[Any, str]


class Watched(NamedTuple):
    """An outcome whose changes the preview of a new methodology counts.

    It is the result called `name`, or else all of `columns` together, with amounts rounded.
    One with a `title` gets a tile on the preview.
    """

    name: str
    title: str = ""
    columns: Sequence[str] = ()


@dataclass(frozen=True)
class Contender:
    """A method in the back-test: a `score`, higher for worse, and whether it `warns`."""

    key: str
    title: str
    rule: str
    score: Column
    warns: Column

    @classmethod
    def under(cls, key: str, title: str, rule: str, limit: float) -> "Contender":
        """Make a contender that warns when the result `key` is under `limit`."""
        return cls(key, title, rule, lambda r: -r[key], lambda r: r[key].round(12) < limit)


@dataclass(frozen=True, kw_only=True)
class Method:
    """The description of a method. Its titles are untranslated."""

    # The name of its field in `Methodology`, which holds what `default_rules` returns.
    key: str
    title: str
    default_rules: Callable[[], Any]
    limits: Sequence[Limits] = ()
    # Raises `MistakeError` for rules that `limits` alone would let through.
    validate: "Callable[[Methodology], None] | None" = None

    results: Sequence[Result]
    # The words for each code that its `..._reason` results can hold.
    reasons: Mapping[str, str] = field(default_factory=dict)
    # Returns the results that follow from each company's own filings, a value for each filing.
    compute: "Callable[[Histories], Columns] | None" = None
    # Returns the results among peers for one group. It can read only the `compared` indicators.
    compare: "Callable[[GroupDiagnosis], Columns] | None" = None
    compared: "Callable[[Methodology], Iterable[str]] | None" = None
    # Its own formulas, which a reader can trace to the statements' lines as an indicator's.
    formulas: Mapping[str, Indicator] = field(default_factory=dict)

    # The headline methods come first wherever a reader is offered a list.
    is_headline: bool = False
    measures: Sequence[Measure] = ()
    measure_family: str = _("Other methods")
    choices: Sequence[Choice] = ()
    watched: Sequence[Watched] = ()
    contenders: Sequence[Contender] = ()
