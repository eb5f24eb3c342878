"""Serializer fields that several parts of the API use."""

from typing import Any

from rest_framework import serializers


class WordsField(serializers.ListField):
    """Keys stored with spaces between them, as a list."""

    child = serializers.CharField()

    def to_representation(self, data: Any) -> list[str]:
        return str(data).split()
