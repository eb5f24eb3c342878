from django.dispatch import Signal

# Sent inside the transaction that makes a group's results visible, with its `diagnosis`.
results_published = Signal()
