"""Back-tests on an organisation's own history, and the refits that come of them."""
