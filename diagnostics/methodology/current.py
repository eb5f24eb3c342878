"""The methodology of the organisation in scope."""

from companies.filings.indicators import Importable
from companies.organisations.scope import active_organisation
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.indicators.formulas import Imported
from diagnostics.methods.methodology import Methodology


def load_methodology() -> Methodology:
    latest = MethodologyVersion.objects.first()
    return latest.methodology if latest else Methodology()


def page_methodology() -> Methodology:
    """Loaded once for a request, whose organisation object lives no longer than it does."""
    remembered = vars(active_organisation())
    if "methodology" not in remembered:
        hold_methodology(load_methodology())
    methodology: Methodology = remembered["methodology"]
    return methodology


def hold_methodology(methodology: Methodology) -> None:
    """Make it the `page_methodology` for as long as the organisation object lives."""
    vars(active_organisation())["methodology"] = methodology


def methodology_behind(version: int) -> Methodology:
    """The one that stored results rest on, which lags while workers catch up with a change."""
    if page_methodology().version == version:
        return page_methodology()
    return MethodologyVersion.objects.get(number=version).methodology


def importable_indicators() -> dict[str, Importable]:
    catalogue = load_methodology().catalogue
    return {
        key: Importable(each.title, each.formula == Imported()) for key, each in catalogue.items()
    }
