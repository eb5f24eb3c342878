"""Describes how the peer rating is shown."""

from diagnostics.methods.peer_rating import method
from diagnostics.sections.contract import Part, Section
from diagnostics.sections.peer_rating import pdf, rules, serializers, tables
from diagnostics.sections.peer_rating.position import block_standings

PEER_RATING = Section(
    method=method.PEER_RATING,
    part=Part("peers", "sections/peer_rating/overview.html"),
    context=lambda dossier: {"blocks": block_standings(dossier)},
    tables={"peers": tables.peers},
    serializer=serializers.PeerFields,
    pdf=pdf.section,
    explanation=pdf.explanation,
    rules_form=rules.PeersForm,
    describe_rules=rules.describe_rules,
)
