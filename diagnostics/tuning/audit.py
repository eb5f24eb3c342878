from collections.abc import Iterator

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from companies.audit.changes import Change
from companies.audit.subjects import Difference, Subject, Value, audited, choice
from diagnostics.methodology.current import methodology_behind
from diagnostics.methodology.models import MethodologyVersion, SavedBenchmark
from diagnostics.tuning.description import changes
from diagnostics.tuning.models import Proposal, Study


def _version_name(version: MethodologyVersion) -> str:
    """Name a version for the log, or return "" for the first, which only copies the defaults."""
    return f"#{version.number}" if version.number > 1 else ""


def _settings(change: Change) -> Iterator[Difference]:
    """Yield a version's changes from the stored versions: they never change, so need no copy."""
    version = change["after"] or {}
    if version["note"]:
        yield Difference(gettext("Comment"), "", version["note"])
    old, new = (methodology_behind(version["number"] - back) for back in (1, 0))
    for each in changes(old, new):
        yield Difference(f"{each.section} · {each.setting}", each.before, each.after)


_VERSION = {"number": Value(_("Version")), "note": Value(_("Comment"))}
_STUDY = {"kind": choice(_("Kind"), Study.Kind.choices)}

audited(
    MethodologyVersion,
    Subject("methodology", _("Methodology version"), _version_name, _VERSION, compare=_settings),
)
audited(Proposal, Subject("proposal", _("Proposed version"), lambda p: f"#{p.base + 1}"))
audited(SavedBenchmark, Subject("benchmark", _("Benchmark"), lambda saved: saved.benchmark.name))
audited(Study, Subject("study", _("Study"), lambda study: study.group.key, _STUDY, page="study"))
