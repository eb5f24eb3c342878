"""All the data at once: an installation's backup, and an organisation's export or deletion."""
