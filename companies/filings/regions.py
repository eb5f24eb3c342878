"""A company's region: the one that was set for it, or else the one that issued its INN."""

from django.db.models import Case, F, QuerySet, Value, When
from django.db.models.functions import Left
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.filings.models import Company
from companies.statements.regions import SUCCESSORS, region_name


def region_of(prefix: str = "") -> Case:
    """Return the region as an expression, for companies or (`prefix="company__"`) their rows."""
    assigned, inn = f"{prefix}assigned_region", f"{prefix}identifier"
    issued = Case(
        *(When(**{f"{inn}__startswith": old}, then=Value(new)) for old, new in SUCCESSORS.items()),
        default=Left(inn, 2),
    )
    return Case(
        When(**{f"{assigned}__gt": ""}, then=F(assigned)),
        When(**{f"{inn}__regex": r"^[0-9]{10}([0-9]{2})?$"}, then=issued),
        default=Value(""),
    )


def located_companies() -> QuerySet:
    return Company.objects.filter(is_listed=True).annotate(region=region_of())


def region_title(region: str) -> str:
    name = region_name(region, get_language())
    return _("Region %s") % name if name.isdigit() else name


def region_choices() -> list[tuple[str, str]]:
    regions = located_companies().values_list("region", flat=True).distinct()
    return sorted(((each, region_title(each)) for each in regions if each), key=lambda c: c[1])
