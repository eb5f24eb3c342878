"""An organisation that has one of everything."""

from django.core.files.base import ContentFile
from django.utils import timezone

from companies.audit.models import AuditEntry
from companies.audit.recording import by_command
from companies.filings.importing.uploads import accept_upload
from companies.organisations.models import ApiKey, Invitation, Membership
from companies.safekeeping.models import DataExport
from diagnostics.alerts.models import Alert, AlertRule
from diagnostics.backtests.running import start_backtest
from diagnostics.methodology.current import load_methodology
from diagnostics.methodology.models import SavedBenchmark
from diagnostics.methods.indicators.catalogue import OwnIndicator
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.programmes.terms import Criterion, Terms
from diagnostics.methods.settings.benchmarks import PRESETS
from diagnostics.methods.settings.documents import to_document
from diagnostics.programmes.drafting import save_draft
from diagnostics.programmes.freezing import freeze
from diagnostics.programmes.models import Programme
from diagnostics.ratings.models import PeerGroup
from diagnostics.reports.models import Report
from diagnostics.tuning.proposals import propose
from diagnostics.tuning.studies import start_study
from tests.support.builders import TROUBLED, filing, varied


def furnish(world):
    """Create one of each thing that a route can name, and return their ids by kind."""
    upload = world.upload([filing("C00", base=TROUBLED), *varied(5)[1:]])
    world.adopt(Methodology(indicators=(OwnIndicator("tonnes", "Tonnes"),)))
    with world.scope():
        group = PeerGroup.objects.get()
        with by_command("create-org"):
            Invitation.issue("guest@example.org", "viewer")
        archive = ContentFile(b"invented", "a")
        terms = Terms("Grants", "2024Q4", (Criterion("roa", 1),), places=1)
        return {
            "frozen": freeze(save_draft(Programme(), terms, None), "tests").pk,
            "draft": save_draft(Programme(), terms, None).pk,
            "company": world.company("C00").pk,
            "indicator": "roe",
            "alert": Alert.objects.filter(company__identifier="C00").get().pk,
            "rule": AlertRule.objects.create(indicator="roa", comparison="below", threshold=0).pk,
            "job": upload.job_id,
            "data export": DataExport.objects.create(job=upload.job, archive=archive).pk,
            "import": upload.pk,
            "file": upload.files.get().pk,
            "preview": accept_upload(list(upload.files.all()), sender="tests", preview=True).pk,
            "member": Membership.objects.get(role="viewer").pk,
            "invitation": Invitation.objects.get().pk,
            "section": "crisis",
            "own indicator": "tonnes",
            "version": 2,
            "proposal": propose(Methodology(), load_methodology(), "tests").pk,
            "study": start_study("calibration", group, "tests").pk,
            "backtest": start_backtest("tests", 24, False, None).pk,
            "report": Report.objects.create(
                kind="pack", language="en", parameters={}, content=b"%PDF", made_at=timezone.now()
            ).pk,
            "group": group.pk,
            "period": "2024Q4",
            "benchmark": SavedBenchmark.objects.create(
                document=to_document(PRESETS["refineries"])
            ).pk,
            "entry": AuditEntry.objects.last().pk,
            "key": ApiKey.issue("old")[0].pk,
        }
