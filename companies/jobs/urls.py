from django.urls import path

from companies.jobs import views
from companies.jobs.api import JobDetail, JobRetry, Jobs

pages = [
    path("jobs/", views.jobs, name="jobs"),
    path("jobs/retry/", views.retry_failed, name="jobs-retry"),
    path("jobs/<int:pk>/retry/", views.retry_job, name="job-retry"),
]
api = [
    path("jobs/", Jobs.as_view(), name="api-jobs"),
    path("jobs/<int:pk>/", JobDetail.as_view(), name="api-job"),
    path("jobs/<int:pk>/retry/", JobRetry.as_view(), name="api-job-retry"),
]
