import atexit
import os
import shutil
import tempfile

os.environ["LAKMUS_HOME"] = tempfile.mkdtemp(prefix="lakmus-tests-")
atexit.register(shutil.rmtree, os.environ["LAKMUS_HOME"], ignore_errors=True)
for variable in ("DATABASE_URL", "REDIS_URL", "EMAIL_URL", "LAKMUS_URL", "LANGUAGE", "LC_ALL"):
    os.environ.pop(variable, None)
os.environ["LC_MESSAGES"] = "C"
if "LAKMUS_TEST_DATABASE_URL" in os.environ:
    os.environ["DATABASE_URL"] = os.environ["LAKMUS_TEST_DATABASE_URL"]

from config.settings import *  # noqa: E402, F403

os.environ.pop("DATABASE_URL", None)
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
