from companies.filings.models.companies import Company, Edition
from companies.filings.models.filings import Filing, FilingPeriod, Layout
from companies.filings.models.imports import Import, ImportNote, KeptFile, RememberedColumns

__all__ = [
    "Company",
    "Edition",
    "Filing",
    "FilingPeriod",
    "Import",
    "ImportNote",
    "KeptFile",
    "Layout",
    "RememberedColumns",
]
