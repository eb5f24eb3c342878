from companies.filings.models.companies import Cadence, Company, Edition, Tag
from companies.filings.models.filings import Filing, FilingPeriod, Layout, Repetition
from companies.filings.models.imports import Import, ImportNote, KeptFile, RememberedColumns

__all__ = [
    "Cadence",
    "Company",
    "Edition",
    "Filing",
    "FilingPeriod",
    "Import",
    "ImportNote",
    "KeptFile",
    "Layout",
    "RememberedColumns",
    "Repetition",
    "Tag",
]
