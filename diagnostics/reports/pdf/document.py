"""What a report is made of. `template.typ` sets each part by the name of its class.

Every string is shown as it is: none is ever read as markup. A `tone` names a colour of the
stylesheet, such as "crisis" or "grade-4".
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from companies.common.ui.charts import Chart


@dataclass(frozen=True)
class Strong:
    text: str


@dataclass(frozen=True)
class Muted:
    text: str
    is_small: bool = False


@dataclass(frozen=True)
class Remark:
    """Small words on a line of their own."""

    text: str


@dataclass(frozen=True)
class Code:
    """In a fixed-width face, as for a digest."""

    text: str


@dataclass(frozen=True)
class Badge:
    text: str
    tone: str


@dataclass(frozen=True)
class Swatch:
    """A square of a heat map. Without a tone it is an empty outline."""

    text: str = ""
    tone: str = ""


@dataclass(frozen=True)
class Bar:
    """Fills its cell from `start` to `end`, with a `tick`. All are shares of the cell's width."""

    end: float
    start: float = 0
    tick: float | None = None
    tone: str = "series-1"


Inline = str | Strong | Muted | Remark | Code | Badge | Swatch | Bar
Text = Inline | tuple[Inline, ...]


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """One that `leads_in` stays on the page of what follows it."""

    text: Text
    leads_in: bool = False


@dataclass(frozen=True)
class Note:
    text: Text


@dataclass(frozen=True)
class Bullets:
    items: Sequence[Text]


@dataclass(frozen=True)
class Fact:
    label: str
    value: str
    remark: Text = ""
    tone: str = ""


@dataclass(frozen=True)
class Facts:
    facts: Sequence[Fact]


@dataclass(frozen=True)
class Column:
    """`width` is in millimetres. Columns without one share what is left."""

    title: Text = ""
    width: float = 0
    align: Literal["left", "center", "right"] = "left"


def figures(title: Text, width: float = 24) -> Column:
    return Column(title, width, "right")


@dataclass(frozen=True)
class Divider:
    """A row that names those below it."""

    text: str


@dataclass(frozen=True)
class Table:
    """Its header, if any column has a title, repeats on every page."""

    columns: Sequence[Column]
    rows: Sequence[Sequence[Text] | Divider]
    is_dense: bool = False


@dataclass(frozen=True)
class Figure:
    """Any chart of lines or bars that a page can show. `height` is in millimetres."""

    chart: Chart
    title: Text = ""
    height: float = 42


@dataclass(frozen=True)
class Callout:
    tone: str
    title: str
    blocks: Sequence["Block"] = ()


@dataclass(frozen=True)
class Columns:
    """Side by side, in equal widths unless `shares` are given, and never parted by a page's end."""

    columns: Sequence[Sequence["Block"]]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Together:
    """Kept on one page, where they fit on one."""

    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Landscape:
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Signatures:
    """For each of `roles`, a line to write on over each of `captions`."""

    roles: Sequence[str]
    captions: Sequence[str]


Block = (
    Heading
    | Paragraph
    | Note
    | Bullets
    | Facts
    | Table
    | Figure
    | Callout
    | Columns
    | Together
    | Landscape
    | Signatures
)


@dataclass(frozen=True, kw_only=True)
class Document:
    """`kind` and `period`, which is a code, stand over the title and in the running header."""

    kind: str
    title: str
    period: str = ""
    subtitle: str = ""
    methodology_version: int
    blocks: Sequence[Block]
