from django.urls import path

from companies.deadlines import views
from companies.deadlines.api import PeriodDetail, Periods, Receipts, ScheduleDetail

pages = [
    path("calendar/", views.calendar, name="calendar"),
    path("calendar/schedule/", views.schedule, name="schedule"),
    path("calendar/<slug:period>/", views.change_period, name="period-change"),
]
api = [
    path("schedule/", ScheduleDetail.as_view(), name="api-schedule"),
    path("periods/", Periods.as_view(), name="api-periods"),
    path("periods/<slug:period>/", PeriodDetail.as_view(), name="api-period"),
    path("periods/<slug:period>/receipts/", Receipts.as_view(), name="api-receipts"),
]
