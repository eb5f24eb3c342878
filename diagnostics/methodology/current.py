"""Loads the active organisation's methodology."""

from companies.filings.indicators import Importable
from companies.organisations.scope import active_organisation
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.indicators.formulas import Imported
from diagnostics.methods.methodology import Methodology


def load_methodology() -> Methodology:
    latest = MethodologyVersion.objects.first()
    return latest.methodology if latest else Methodology()


def page_methodology() -> Methodology:
    """Return the methodology in force, loaded once for a request.

    It is cached on the organisation object, which lives no longer than the request.
    """
    remembered = vars(active_organisation())
    if "methodology" not in remembered:
        hold_methodology(load_methodology())
    methodology: Methodology = remembered["methodology"]
    return methodology


def hold_methodology(methodology: Methodology) -> None:
    """Cache a methodology as the `page_methodology`, while the organisation object lives."""
    vars(active_organisation())["methodology"] = methodology


def methodology_behind(version: int) -> Methodology:
    """Return the version that stored results rest on, which lags while workers apply a change."""
    if page_methodology().version == version:
        return page_methodology()
    return MethodologyVersion.objects.get(number=version).methodology


def importable_indicators() -> dict[str, Importable]:
    catalogue = load_methodology().catalogue
    return {
        key: Importable(each.title, each.formula == Imported()) for key, each in catalogue.items()
    }
