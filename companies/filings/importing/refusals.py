from companies.filings.models import ImportNote
from companies.jobs.refusals import Refusals

# A refused import has one note, which is the cause.
REFUSALS = Refusals(
    lambda: ImportNote.objects.filter(source__refused=True),
    lambda note: note.message,
    job="source__job",
)
