"""A frozen programme's protocol, for its committee to sign."""
