"""Every method against what happened next."""
