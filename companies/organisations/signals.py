from django.dispatch import Signal

# Sent inside the transaction, with `member` and `is_removed`, while the member's row still exists.
access_changed = Signal()
