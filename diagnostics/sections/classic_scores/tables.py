"""Describes the table of a company's classic scores."""

from django.utils.translation import gettext as _

from companies.common.tables.description import Table, number, ratio, text
from companies.common.ui.inline import Badge, Cell, Muted
from diagnostics import labels
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.classic_scores.scores import ScoreCard, Scores
from diagnostics.sections.columns import titled, why
from diagnostics.sections.phrases import value

_TONES = {"bad": "crisis", "grey": "unknown", "good": "normal"}


def scores(dossier: Dossier) -> Table:
    zones = dossier.methodology.zones
    columns = [
        text(_("Indicator"), "title").shown(_title, header=""),
        ratio(_("Value"), "shown.value").shown(lambda card: value(card.shown), header="", width=48),
        text(_("Reason"), lambda card: why(card.shown)).unshown(),
        titled(_("Zone"), "zone", labels.ZONES).shown(_zone, header="", width=30, is_right=True),
        number(_("Risk under"), lambda card: zones[card.key].bad_below).unshown(),
        number(_("Grey up to"), lambda card: zones[card.key].grey_up_to).unshown(),
    ]
    return Table(_("Classic scores"), dossier.shared(Scores).cards(), columns)


def _title(card: ScoreCard) -> Cell:
    return card.title, Muted(f"  {card.bounds}", is_small=True)


def _zone(card: ScoreCard) -> Cell:
    return Badge(str(labels.ZONES[card.zone]), _TONES[card.zone]) if card.zone else ""
