"""Settings that production mode accepts, and the folder of the container's files."""

import secrets

from tests.support.paths import ROOT

DOCKER = ROOT / "docker"
SAFE = {
    "LAKMUS_PRODUCTION": "true",
    "LAKMUS_SECRET_KEY": secrets.token_hex(32),
    "LAKMUS_URL": "https://lakmus.example.org",
    "LAKMUS_PROXIES": "1",
    "DATABASE_URL": "postgres://lakmus@127.0.0.1:1/lakmus",
    "REDIS_URL": "redis://127.0.0.1:1/0",
    "EMAIL_URL": "smtp://127.0.0.1:1",
}
