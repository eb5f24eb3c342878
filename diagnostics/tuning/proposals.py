"""Proposes a methodology, measures its effect, and applies it as a new version."""

from dataclasses import replace

from django.db import transaction

from companies.filings.loading import current_filings, load_statements
from companies.jobs.models import Job
from companies.jobs.queue import enqueue
from companies.organisations.scope import active_organisation
from companies.statements.notices import gettext_noop as _
from diagnostics.methodology.current import load_methodology
from diagnostics.methodology.models import MethodologyVersion
from diagnostics.methods.impact import assess_impact
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.documents import to_document, to_plain
from diagnostics.methods.settings.validation import validate
from diagnostics.ratings.computing.scheduling import rate_everything
from diagnostics.tuning.apps import IMPACT_JOB
from diagnostics.tuning.models import Proposal

LONGEST_NOTE = 300


@transaction.atomic
def propose(
    changed: Methodology, present: Methodology, author: str, restores: int | None = None
) -> Proposal:
    """Store a proposal, and queue the job that measures its effect.

    Raise `MistakeError` if the change is invalid, or changes nothing.
    """
    validate(changed)
    if replace(changed, version=present.version) == present:
        raise MistakeError(_("This is the same as the methodology in force."))
    document = to_document(replace(changed, version=present.version + 1))
    proposal = Proposal.objects.create(
        base=present.version, document=document, author=author, restores=restores
    )
    (proposal.job,) = enqueue(IMPACT_JOB, [proposal.pk])
    proposal.save()
    return proposal


def measure_impact(job: Job) -> None:
    proposals = Proposal.objects.filter(pk=job.subject_id)
    present = load_methodology()
    for proposal in proposals.filter(base=present.version):
        impact = assess_impact(load_statements(current_filings()), present, proposal.methodology)
        proposals.update(result=to_plain(impact))


@transaction.atomic
def apply(proposal: Proposal, author: str, note: str) -> MethodologyVersion:
    organisation = active_organisation()
    organisation.lock()
    present = load_methodology()
    if proposal.base != present.version:
        raise MistakeError(
            _("The methodology has changed since this was proposed. Propose it again.")
        )
    if proposal.impact is None:
        raise MistakeError(_("The effect of this change is not known yet."))
    # The default is stored before its first change, so that a later default cannot alter history.
    first = {"document": to_document(present), "created_at": organisation.created_at}
    MethodologyVersion.objects.get_or_create(number=present.version, defaults=first)
    version = MethodologyVersion.objects.create(
        number=present.version + 1,
        document=proposal.document,
        author=author,
        note=" ".join(note.replace("\0", "").split())[:LONGEST_NOTE],
        restores=proposal.restores,
    )
    rate_everything(regroup=proposal.methodology.grouping != present.grouping)
    proposal.delete()
    return version
