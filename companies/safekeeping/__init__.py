"""Backs up and restores an installation, and exports or deletes an organisation."""
