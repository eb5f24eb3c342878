"""The pages and API for members, invitations and keys. Their models are in `organisations`."""
