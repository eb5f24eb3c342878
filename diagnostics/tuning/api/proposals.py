from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema, extend_schema_field, extend_schema_view
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.common.api.errors import Conflict, refuse_form
from companies.common.api.fields import StrictSerializer
from companies.common.api.parsing import JsonObjectParser
from companies.filings.models import Company
from companies.organisations.api import caller
from diagnostics.methodology.current import page_methodology
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.peers.groups import MAX_GROUP_NAME
from diagnostics.methods.settings.documents import load_methodology
from diagnostics.tuning.api import base
from diagnostics.tuning.api.versions import VersionSerializer
from diagnostics.tuning.description import changes
from diagnostics.tuning.forms.groups import PlacementForm
from diagnostics.tuning.history import find_version
from diagnostics.tuning.models import Proposal
from diagnostics.tuning.proposals import LONGEST_NOTE, apply, propose


class ProposalSummarySerializer(base.ComputedSerializer):
    outdated = serializers.SerializerMethodField()

    class Meta:
        model = Proposal
        fields = ["id", "status", "error", "base", "outdated", "restores", "author", "created_at"]

    def get_outdated(self, proposal: Proposal) -> bool:
        return proposal.base != page_methodology().version


class ProposalSerializer(ProposalSummarySerializer):
    changes = serializers.SerializerMethodField()
    effect = serializers.DictField(source="result", allow_null=True)

    class Meta(ProposalSummarySerializer.Meta):
        fields = [*ProposalSummarySerializer.Meta.fields, "changes", "effect"]

    @extend_schema_field(base.SettingChangeSerializer(many=True))
    def get_changes(self, proposal: Proposal) -> Any:
        found = changes(find_version(proposal.base), proposal.methodology)
        return base.SettingChangeSerializer(found, many=True).data


PROPOSED = {202: ProposalSerializer}


class ProposalView(base.TuningView):
    model: Any = Proposal
    serializer_class: Any = ProposalSerializer

    def proposing(self, changed: Methodology, restores: int | None = None) -> Response:
        proposal = propose(changed, page_methodology(), caller(self.request), restores)
        location = {"Location": reverse("api-proposal", args=[self.kwargs["slug"], proposal.pk])}
        return Response(
            ProposalSerializer(proposal).data, status.HTTP_202_ACCEPTED, headers=location
        )


class MethodologyDocumentSerializer(base.DocumentSerializer):
    methodology = serializers.DictField()


@extend_schema_view(get=extend_schema(summary=_("List proposals")))
class Proposals(ProposalView, generics.ListAPIView):
    serializer_class = ProposalSummarySerializer
    parser_classes = [JsonObjectParser]

    def rows(self) -> QuerySet:
        return Proposal.objects.select_related("job").defer("document", "result")

    @extend_schema(
        summary=_("Propose a methodology. A setting that is left out takes its default"),
        request=MethodologyDocumentSerializer,
        responses=PROPOSED,
    )
    def post(self, request: Request, slug: str) -> Response:
        sent = MethodologyDocumentSerializer(data=request.data)
        return self.proposing(load_methodology(sent.content()))


@extend_schema_view(
    get=extend_schema(summary=_("Show a proposal's changes and effect")),
    delete=extend_schema(summary=_("Discard a proposal")),
)
class ProposalDetail(ProposalView, generics.RetrieveDestroyAPIView):
    pass


class VersionNoteSerializer(StrictSerializer):
    note = serializers.CharField(max_length=LONGEST_NOTE, allow_blank=True, default="")


class Apply(ProposalView):
    @extend_schema(
        summary=_("Put a proposal in force"),
        request=VersionNoteSerializer,
        responses={201: VersionSerializer},
    )
    def post(self, request: Request, **route: Any) -> Response:
        proposal, sent = self.get_object(), VersionNoteSerializer(data=request.data)
        sent.is_valid(raise_exception=True)
        try:
            version = apply(proposal, caller(request), sent.validated_data["note"])
        except MistakeError as mistake:
            raise Conflict(mistake.message(gettext)) from mistake
        return Response(VersionSerializer(version).data, status.HTTP_201_CREATED)


class RollBack(ProposalView):
    @extend_schema(summary=_("Propose going back to a version"), request=None, responses=PROPOSED)
    def post(self, request: Request, slug: str, number: int) -> Response:
        return self.proposing(find_version(number), restores=number)


class PlacementSerializer(StrictSerializer):
    group = serializers.CharField(max_length=MAX_GROUP_NAME, allow_blank=True, required=False)
    excluded = serializers.BooleanField(required=False)


class Placement(ProposalView):
    model = Company
    serializer_class = PlacementSerializer

    def _present(self, company: Company) -> dict[str, Any]:
        return {field.name: field.initial for field in PlacementForm(page_methodology(), company)}

    @extend_schema(summary=_("Show a company's hand-picked group, and whether fits leave it out"))
    def get(self, request: Request, **route: Any) -> Response:
        return Response(self._present(self.get_object()))

    @extend_schema(summary=_("Propose another placement of a company"), responses=PROPOSED)
    def post(self, request: Request, **route: Any) -> Response:
        company, sent = self.get_object(), PlacementSerializer(data=request.data, partial=True)
        sent.is_valid(raise_exception=True)
        form = PlacementForm(
            page_methodology(), company, self._present(company) | sent.validated_data
        )
        if not form.is_valid():
            refuse_form(form)
        return self.proposing(form.changed())
