"""Loads the demo, once, through the same imports that users' files take."""

import json
import secrets
from collections.abc import Callable

import pandas as pd
from django.core.files.base import ContentFile
from django.db import transaction

from companies.accounts.models import User
from companies.audit.recording import by_command
from companies.common.home import lakmus_home
from companies.filings.importing.uploads import accept_upload, keep
from companies.filings.models import Import
from companies.jobs.models import UNFINISHED, Job
from companies.organisations.models import Membership, Organisation, Role
from companies.organisations.scope import across_tenants, tenant
from config.demo import monitoring, programmes, sample_companies

SignIn = tuple[str, str, str]


def load_demo() -> list[SignIn]:
    """Load the demo, and return each role's address and password, which is "" if changed."""
    with transaction.atomic():
        sign_ins = _accounts()
        _load_once("demo-holding", "Demo Holding", _holding)
        _load_once("demo-region", "Demo Region", _region)
    return sign_ins


def is_rated() -> bool:
    with across_tenants():
        return not Job.objects.filter(organisation__is_demo=True, status__in=UNFINISHED).exists()


def _email(role: str) -> str:
    return f"{role}@demo.example"


def _accounts() -> list[SignIn]:
    """Create the demo users. Their random passwords stay in a private file, to print at start."""
    kept = lakmus_home() / "demo-passwords.json"
    passwords = json.loads(kept.read_text()) if kept.exists() else {}
    sign_ins = []
    for role in reversed(Role.values):
        user = User.objects.filter(email=_email(role)).first()
        if user is None or role not in passwords:
            passwords[role] = "-".join(secrets.token_hex(3) for _part in range(3))
            user = user or User(email=_email(role))
            user.set_password(passwords[role])
            user.save()
        elif not user.check_password(passwords[role]):
            passwords[role] = ""
        sign_ins.append((role, user.email, passwords[role]))
    kept.touch(mode=0o600)
    kept.write_text(json.dumps(passwords))
    return sign_ins


def _load_once(slug: str, name: str, upload_files: Callable[[], None]) -> None:
    organisation, is_new = Organisation.objects.get_or_create(
        slug=slug, defaults={"name": name, "is_demo": True}
    )
    if is_new:
        with tenant(organisation):
            for role in Role.values:
                Membership.objects.create(user=User.objects.get(email=_email(role)), role=role)
            upload_files()


def _holding() -> None:
    subsidiaries, peers = sample_companies.holding_files()
    monitoring.arrange(subsidiaries)
    for name, statements, moment in monitoring.deliveries(subsidiaries):
        monitoring.backdate(_upload(name, statements, monitored=True), moment)
    _upload("invented-peers.csv", peers, monitored=False)


def _region() -> None:
    statements = sample_companies.regional_file()
    _upload("invented-region.csv", statements, monitored=True)
    programmes.draft(statements["period"].max())


def _upload(name: str, statements: pd.DataFrame, monitored: bool) -> Import:
    file = ContentFile(statements.to_csv(index=False).encode(), name)
    with by_command("demo"):
        return accept_upload(keep([file]), monitored=monitored, sender="lakmus demo")
