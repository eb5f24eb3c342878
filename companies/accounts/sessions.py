from django.contrib.sessions.models import Session
from django.utils import timezone


def clear_expired() -> None:
    expired = Session.objects.filter(expire_date__lt=timezone.now())
    # Reading first spares SQLite's one write lock.
    if expired.exists():
        expired.delete()
