"""Tenants: their members, invitations and API keys, and the scope that keeps them apart."""
