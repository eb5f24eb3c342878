from django.dispatch import Signal

# Sent inside the transaction that makes some groups' results visible, with their `diagnosis`.
# Its `results` and `histories` leave out companies whose own filings and rules have not changed.
results_published = Signal()
