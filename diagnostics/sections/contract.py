"""What a method's section declares. Tabs, routes, exports, API fields and reports follow."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from rest_framework.serializers import Serializer

from companies.common.pdf.document import Block, Paragraph
from companies.common.tables.description import Table
from diagnostics.dossier.dossier import Dossier
from diagnostics.methods.contract import Method
from diagnostics.methods.methodology import Methodology
from diagnostics.sections.rules_form import Rows, SectionForm

Context = dict[str, Any]
# Returns None where the dossier gives the table nothing to show.
Describe = Callable[[Dossier], Table | None]


class Opinion(NamedTuple):
    """What a method says of a filing. It `is_silent` if the sentence only says why it cannot."""

    sentence: str
    is_silent: bool = False
    caution: str = ""


@dataclass(frozen=True)
class Tab:
    """A page at `companies/<id>/<slug>/`. The default template shows the section's tables."""

    slug: str
    opinion: Callable[[Dossier], Opinion]
    template: str = "sections/plain.html"

    @property
    def route(self) -> str:
        return f"company-{self.slug}"


@dataclass(frozen=True)
class Part:
    """A part of the company's overview. `anchor` is its element's id. What `leads` is on top."""

    anchor: str
    template: str
    leads: bool = False


@dataclass(frozen=True, kw_only=True)
class Section:
    method: Method
    # It has either a tab of the company's page, or a part of the overview.
    tab: Tab | None = None
    part: Part | None = None
    # What its template needs, besides `company`, `dossier` and `tables`.
    context: Callable[[Dossier], Context] | None = None
    # By the name in `?table=`, the default first. Programs depend on these names.
    tables: Mapping[str, Describe] = field(default_factory=dict)
    # Takes the dossier. Its fields join those of the API's diagnosis.
    serializer: type[Serializer] | None = None

    # Its part of a company's report: before the indicators, after them, and under "Methods".
    pdf: Callable[[Dossier], Iterable[Block]] | None = None
    pdf_appendix: Callable[[Dossier], Iterable[Block]] | None = None
    explanation: Callable[[Dossier], Paragraph] | None = None

    rules_form: type[SectionForm] | None = None
    # Puts into words the rules that are not among the method's `limits`.
    describe_rules: Callable[[Methodology], Rows] | None = None
