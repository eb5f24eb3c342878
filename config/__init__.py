"""Settings, routes, the Celery app and the `lakmus` command."""
