"""Puts a letter in the outbox, in its reader's language and within their reach."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from django.template.loader import render_to_string
from django.urls import reverse
from django.utils import translation

from companies.common.home import public_address
from companies.mail.models import Letter, Subscription
from companies.organisations.scope import active_organisation, tenant

_LONGEST_SUBJECT = 200


@dataclass(frozen=True)
class Entry:
    title: str
    detail: str
    link: str
    label: str = ""
    tone: str = "unknown"


@dataclass(frozen=True)
class Section:
    heading: str
    entries: list[Entry]
    left_out: int = 0


@dataclass(frozen=True)
class Content:
    subject: str
    opening: str
    button: str
    link: str
    sections: list[Section] = field(default_factory=list)


def link(name: str, *arguments: Any) -> str:
    return public_address() + reverse(name, args=[active_organisation().slug, *arguments])


def write(subscription: Subscription, occasion: str, compose: Callable[[], Content | None]) -> bool:
    """Queue a letter and return whether one was queued. `compose` runs in the reader's reach."""
    if subscription.letters.filter(occasion=occasion).exists():
        return False
    member, organisation = subscription.member, active_organisation()
    language = subscription.language or member.user.language
    with tenant(organisation, member.reach), translation.override(language):
        if (content := compose()) is None:
            return False
        context = {
            "content": content,
            "organisation": organisation,
            "language": language,
            "settings_link": link("mail"),
            "unsubscribe_link": public_address() + subscription.unsubscribe_path,
        }
        Letter.objects.create(
            subscription=subscription,
            occasion=occasion,
            reach=member.reach,
            subject=" ".join(f"{organisation}: {content.subject}".split())[:_LONGEST_SUBJECT],
            text=render_to_string("mail/letter.txt", context),
            html=render_to_string("mail/letter.html", context),
        )
    return True
