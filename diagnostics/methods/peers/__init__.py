"""Peer groups, and the running of the methods that compare a company with its group."""
