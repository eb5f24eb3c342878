"""What the clock tidies for the whole installation."""

from django.contrib.sessions.models import Session

from companies.jobs.periodic import tick


def test_expired_sessions_are_cleared(world, clock):
    clock("2025-04-01 09:00")
    world.client("viewer")
    clock("2025-04-10 09:00")
    live = world.client()
    clock("2025-04-16 09:00")
    tick()
    assert [session.pk for session in Session.objects.all()] == [live.session.session_key]
