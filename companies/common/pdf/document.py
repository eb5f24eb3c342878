"""The building blocks of a report. `template.typ` typesets each by its class name."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from companies.common.ui.charts import Chart
from companies.common.ui.inline import Text


@dataclass(frozen=True)
class Heading:
    text: str
    level: int = 1


@dataclass(frozen=True)
class Paragraph:
    """A paragraph. With `leads_in`, it stays on the same page as what follows it."""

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
    """A table column. `width` is in millimetres; columns without one share what is left."""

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
    """A table. Its header, if any column has a title, repeats on every page."""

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
    """Blocks side by side, never split across pages. Widths are equal unless `shares` is given."""

    columns: Sequence[Sequence["Block"]]
    shares: Sequence[float] = ()


@dataclass(frozen=True)
class Together:
    """Blocks that are kept on one page, if they fit on one."""

    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Landscape:
    blocks: Sequence["Block"]


@dataclass(frozen=True)
class Signatures:
    """A signature block: for each of `roles`, a line to write on over each of `captions`."""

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
    """A whole report.

    `kind` and `period` (a code) appear above the title and in the page header.
    """

    kind: str
    title: str
    period: str = ""
    subtitle: str = ""
    methodology_version: int
    blocks: Sequence[Block]
