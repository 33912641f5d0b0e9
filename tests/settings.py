import atexit
import os
import shutil
import tempfile

os.environ["SHAFTWEB_DATA"] = tempfile.mkdtemp(prefix="shaftweb-tests-")
atexit.register(shutil.rmtree, os.environ["SHAFTWEB_DATA"], ignore_errors=True)
os.environ["SHAFTWEB_FILES"] = ""
# Playwright keeps an event loop running in the thread of the tests.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from shaftweb.settings import *  # noqa: E402, F403
from shaftweb.settings import DATA_DIR, DATABASES  # noqa: E402

if "sqlite" in DATABASES["default"]["ENGINE"]:
    # A file, as in use: the live server's threads then have connections of their own.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
SECRET_KEY = "for tests, which empty the table that would keep it"
DEMO_ACCOUNTS = True
REQUESTS_A_MINUTE = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
