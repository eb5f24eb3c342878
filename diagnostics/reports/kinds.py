from dataclasses import dataclass
from typing import TYPE_CHECKING

from django.utils.translation import gettext_lazy as _

if TYPE_CHECKING:
    from django_stubs_ext import StrPromise


@dataclass(frozen=True)
class Kind:
    """A kind of report.

    `composer` names a function from a report's period and parameters to its `Document`.
    """

    title: "StrPromise"
    composer: str


DIAGNOSIS, PACK, PROTOCOL = "diagnosis", "pack", "protocol"
KINDS = {
    DIAGNOSIS: Kind(_("Financial diagnosis"), "diagnostics.reports.diagnosis.stored.document"),
    PACK: Kind(_("Quarterly pack"), "diagnostics.reports.pack.composing.document"),
    PROTOCOL: Kind(_("Programme protocol"), "diagnostics.reports.protocol.composing.document"),
}
