from django.utils.translation import gettext_lazy as _
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.request import Request
from rest_framework.response import Response

from companies.organisations.api import TenantApiView
from diagnostics.methodology.current import load_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.documents import to_document


class MethodologyInForce(TenantApiView):
    model = MethodologyVersion

    @extend_schema(summary=_("Export the methodology in force"), responses=OpenApiTypes.OBJECT)
    def get(self, request: Request, slug: str) -> Response:
        return Response(to_document(load_methodology()))
