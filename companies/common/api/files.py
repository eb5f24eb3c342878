from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request


class WhateverIsAccepted(DefaultContentNegotiation):
    """A client that asks for a file's type would be refused, as only errors are rendered."""

    def get_accept_list(self, request: Request) -> list[str]:
        return ["*/*"]
