"""Queues and runs studies: calibrating the crisis test, and designing a rating."""

import numpy as np
from django.db import transaction

from companies.jobs.models import Job
from companies.jobs.queue import enqueue
from diagnostics.methodology.current import load_methodology
from diagnostics.methods.crisis.calibration import CANDIDATE_KEYS, calibrate
from diagnostics.methods.diagnosis import Histories
from diagnostics.methods.indicators.built_in import INDICATORS, compute_indicators
from diagnostics.methods.settings.documents import to_plain
from diagnostics.methods.value_added.design import design_rating
from diagnostics.ratings.computing.publishing import statements_of
from diagnostics.ratings.models import PeerGroup
from diagnostics.tuning.apps import STUDY_JOB
from diagnostics.tuning.models import Study


@transaction.atomic
def start_study(kind: str, group: PeerGroup, author: str) -> Study:
    study = Study.objects.create(kind=kind, group=group, author=author)
    (study.job,) = enqueue(STUDY_JOB, [study.pk])
    study.save()
    return study


def run_study(job: Job) -> None:
    study, methodology = Study.objects.get(pk=job.subject_id), load_methodology()
    histories = Histories(statements_of(study.group), methodology)
    rows = np.flatnonzero((histories.groups == study.group.key) & histories.in_fit)
    if study.kind == Study.Kind.CALIBRATION:
        candidates = compute_indicators(histories.span, (INDICATORS[key] for key in CANDIDATE_KEYS))
        study.result = to_plain(calibrate(candidates.iloc[rows], methodology.research))
    else:
        group = histories.group_rows(rows)
        study.result = to_plain(design_rating(group, histories.balances.take(rows), methodology))
    study.save(update_fields=["result"])
