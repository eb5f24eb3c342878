"""Every setting that a result depends on."""

from dataclasses import dataclass, field

from diagnostics.methods.crisis import CrisisRules
from diagnostics.methods.peer_fit import PeerRules


@dataclass(frozen=True)
class Methodology:
    version: int = 1
    crisis: CrisisRules = field(default_factory=CrisisRules)
    peers: PeerRules = field(default_factory=PeerRules)
