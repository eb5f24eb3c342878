"""The back-test, which compares every method's warnings with what happened next."""
