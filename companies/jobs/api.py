from typing import Any

import django_filters
from django.db.models import QuerySet
from django.utils.translation import gettext_lazy as _
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from companies.jobs.kinds import name_subjects
from companies.jobs.models import Job, JobStatus
from companies.jobs.queue import retry
from companies.jobs.refusals import explain_refusals
from companies.organisations.api import TenantApiView


class JobFilter(django_filters.FilterSet):
    status = django_filters.ChoiceFilter(choices=JobStatus.choices, label=_("Status"))
    kind = django_filters.CharFilter(label=_("Kind"))


class JobSerializer(serializers.ModelSerializer):
    title = serializers.CharField(read_only=True)
    subject = serializers.CharField(read_only=True)
    refusal = serializers.CharField(read_only=True)

    class Meta:
        model = Job
        fields = [
            *("id", "kind", "title", "subject", "subject_id", "parent", "status", "attempts"),
            *("error", "refusal", "request_id", "created_at", "started_at", "finished_at"),
        ]
        read_only_fields = fields


class _JobView(TenantApiView):
    model = Job
    serializer_class = JobSerializer

    def get_object(self) -> Job:
        job: Job = super().get_object()
        name_subjects([job])
        explain_refusals([job])
        return job


@extend_schema(summary=_("List background jobs"))
class Jobs(_JobView, generics.ListAPIView):
    filterset_class = JobFilter

    def rows(self) -> QuerySet:
        return Job.objects.order_by("-pk")

    def paginate_queryset(self, queryset: Any) -> Any:
        page = super().paginate_queryset(queryset)
        name_subjects(page or [])
        explain_refusals(page or [])
        return page


@extend_schema(summary=_("Follow a background job"))
class JobDetail(_JobView, generics.RetrieveAPIView):
    pass


class JobRetry(_JobView):
    @extend_schema(
        summary=_("Try a failed job again"), request=None, responses={202: JobSerializer}
    )
    def post(self, request: Request, slug: str, pk: int) -> Response:
        job = self.get_object()
        retry(job)
        return Response(JobSerializer(job).data, status.HTTP_202_ACCEPTED)
