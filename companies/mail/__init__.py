"""What each member wants by mail, and the outbox that delivers it."""
