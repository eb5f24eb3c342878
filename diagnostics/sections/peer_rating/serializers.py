"""The fields that the peer rating adds to a company's diagnosis in the API."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers
from rest_framework.serializers import CharField, ListField

from companies.common.api.fields import MaybeKnownField
from diagnostics.dossier.dossier import Dossier
from diagnostics.sections.peer_rating.position import indicator_standings


class PositionSerializer(serializers.Serializer):
    key = CharField()
    quartiles = ListField(child=MaybeKnownField())
    best, share_of_best = MaybeKnownField(), MaybeKnownField()


class PeerFields(serializers.Serializer):
    position = serializers.SerializerMethodField()

    @extend_schema_field(PositionSerializer(many=True))
    def get_position(self, dossier: Dossier) -> Any:
        """Return each indicator's position in the peer group.

        A member confined to some companies is not told the group's best, which can be another
        company's own figure.
        """
        if (stored := dossier.group_fit) is None:
            return []
        shares = (
            {} if dossier.is_confined else {s.key: s.share for s in indicator_standings(dossier)}
        )
        rows = [
            {"key": key, "quartiles": stored.quartiles(key)}
            | (
                {"best": stored.fit.best(key), "share_of_best": shares[key]}
                if key in shares
                else {}
            )
            for key in dossier.methodology.peers.indicators
        ]
        return PositionSerializer(rows, many=True).data
