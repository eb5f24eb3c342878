from django.dispatch import Signal

# Sent inside the transaction that changed what some companies' results rest on, with
# `company_ids` and `job`, the job (or None) that is not finished until those results are.
companies_changed = Signal()

# Sent inside the transaction that changed who must file by when, with `company_ids` (None: all).
expectations_changed = Signal()
