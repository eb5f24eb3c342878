import atexit
import gc
import os
import shutil
import tempfile

from tests.support.places import new_redis

# As in the real processes: at the default, collecting takes a large share of the time.
gc.set_threshold(50_000)

os.environ["LAKMUS_HOME"] = tempfile.mkdtemp(prefix="lakmus-tests-")
atexit.register(shutil.rmtree, os.environ["LAKMUS_HOME"], ignore_errors=True)
# The first process sets this, and its workers inherit it.
os.environ.setdefault("LAKMUS_TEST_RUN_FOLDER", os.environ["LAKMUS_HOME"])
_SERVICES = ("DATABASE_URL", "REDIS_URL")
for variable in (*_SERVICES, "EMAIL_URL", "LAKMUS_URL", "LAKMUS_PRODUCTION", "LANGUAGE", "LC_ALL"):
    os.environ.pop(variable, None)
os.environ["LC_MESSAGES"] = "C"
if "LAKMUS_TEST_DATABASE_URL" in os.environ:
    os.environ["DATABASE_URL"] = os.environ["LAKMUS_TEST_DATABASE_URL"]
if "LAKMUS_TEST_REDIS_URL" in os.environ:
    os.environ["REDIS_URL"] = new_redis(os.environ["LAKMUS_TEST_REDIS_URL"])

from config.settings import *  # noqa: E402, F403

for variable in _SERVICES:
    os.environ.pop(variable, None)
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
