"""The parts of a line or a table's cell, on a page or in a PDF.

Every string is shown as it is: none is ever read as markup. A `tone` names a colour of the
stylesheet, such as "crisis" or "grade-4".
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Muted:
    text: str
    is_small: bool = False


@dataclass(frozen=True)
class Remark:
    """Small text on a line of its own."""

    text: str


@dataclass(frozen=True)
class Code:
    """Text in a fixed-width font, as for a digest."""

    text: str


@dataclass(frozen=True)
class Badge:
    text: str
    tone: str


@dataclass(frozen=True)
class Swatch:
    """A square of a heat map. Without a tone it is an empty outline. Pages show `hint` on hover."""

    text: str = ""
    tone: str = ""
    hint: str = ""


@dataclass(frozen=True)
class Bar:
    """A bar from `start` to `end`, with an optional `tick`, as fractions of the cell's width."""

    end: float
    start: float = 0
    tick: float | None = None
    tone: str = "series-1"


Inline = str | Strong | Muted | Remark | Code | Badge | Swatch | Bar
Text = Inline | tuple[Inline, ...]


@dataclass(frozen=True)
class Link:
    """A link to a page of the organisation, by route name. A PDF shows only the text."""

    text: Inline
    route: str
    arguments: Sequence[object] = ()
    query: Mapping[str, str] = field(default_factory=dict)
    opens_dialog: bool = False


Cell = Inline | Link | tuple[Inline | Link, ...]
