from rest_framework.negotiation import DefaultContentNegotiation
from rest_framework.request import Request


class IgnoreAcceptHeader(DefaultContentNegotiation):
    """Content negotiation that ignores `Accept`, for downloads.

    Only errors are rendered, so a client that asked for the file's type would be refused.
    """

    def get_accept_list(self, request: Request) -> list[str]:
        return ["*/*"]
