"""Settings. docs/running.md lists the environment variables. Reading them writes nothing."""

import os
from pathlib import Path

from calc.figures.typeface import FONT_DIR

from . import environment
from .operations.secret import site_secret

PACKAGES_DIR = Path(__file__).resolve().parent.parent
_BUNDLED = PACKAGES_DIR / "shaftweb" / "bundled"  # a wheel's copy of the top-level folders
IS_INSTALLED = _BUNDLED.is_dir()
BASE_DIR = _BUNDLED if IS_INSTALLED else PACKAGES_DIR
DATA_DIR = environment.folder(
    "SHAFTWEB_DATA", environment.own_data_folder() if IS_INSTALLED else BASE_DIR / "data"
)
FIXTURES_DIR = BASE_DIR / "fixtures"

SECRET_KEY = os.environ.get("SHAFTWEB_SECRET_KEY") or site_secret
DEBUG = environment.flag("SHAFTWEB_DEBUG")
ALLOWED_HOSTS = environment.names("SHAFTWEB_HOSTS", "localhost,127.0.0.1,[::1]")

HTTPS = environment.flag("SHAFTWEB_HTTPS")
PROXIES = environment.count("SHAFTWEB_PROXIES", 1 if HTTPS else 0)
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if PROXIES else None
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LANGUAGE_COOKIE_SECURE = HTTPS
SECURE_REDIRECT_EXEMPT = [r"^health/$"]
SECURE_HSTS_SECONDS = 365 * 24 * 3600 if HTTPS else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
# On under manage.py alone: the command line, wsgi.py and `serve` turn it off.
DEMO_ACCOUNTS = environment.flag("SHAFTWEB_DEMO", default=True) and not HTTPS

LARGEST_REQUEST = 50 * 2**20  # bytes, with its files
DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * 2**20  # without them
DATA_UPLOAD_MAX_NUMBER_FIELDS = 5000
DATA_UPLOAD_MAX_NUMBER_FILES = 20
REQUESTS_A_MINUTE = environment.count("SHAFTWEB_RATE", 1200)

INSTALLED_APPS = [
    "calc",
    "shaftweb",
    "shaftweb.operations",
    "shaftweb.accounts",
    "shaftweb.courses",
    "shaftweb.history",
    "shaftweb.books",
    "shaftweb.assignments",
    "shaftweb.imports",
    "shaftweb.submissions",
    "shaftweb.grading",
    "shaftweb.drawings",
    "shaftweb.reports",
    "shaftweb.workbench",
    "shaftweb.gradebook",
    "shaftweb.insight",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "django_tasks",
    "django_tasks_db",
]
MIDDLEWARE = [
    "shaftweb.operations.policy.content_security_policy",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "shaftweb.operations.logs.request_log",
    "shaftweb.operations.limits.RequestLimits",
    "shaftweb.operations.arrival.note_arrival",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "shaftweb.operations.limits.RateLimit",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "shaftweb.accounts.middleware.SignInRequired",
    "shaftweb.operations.browsers.remember_browser",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "shaftweb.pages.gone_work.ExplainGoneWork",
]
ROOT_URLCONF = "shaftweb.urls"
WSGI_APPLICATION = "shaftweb.wsgi.application"
TEMPLATES = [
    {
        "NAME": "django",
        "BACKEND": "shaftweb.templating.Templates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.i18n", "shaftweb.templatetags.typesetting"],
        },
    }
]
FORM_RENDERER = "django.forms.renderers.TemplatesSetting"
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

DATABASES = {"default": environment.database(DATA_DIR / "shaftweb.sqlite3")}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
TASKS = {"default": {"BACKEND": "django_tasks_db.DatabaseBackend"}}

SESSION_ENGINE = "shaftweb.sessions"
AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["shaftweb.accounts.backend.AccountBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "NumericPassword")
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 2 * 3600

SENDS_MAIL = bool(os.environ.get("EMAIL_URL"))
globals().update(environment.mail())
EMAIL_TIMEOUT = 10
DEFAULT_FROM_EMAIL = os.environ.get("SHAFTWEB_MAIL_FROM") or f"shaftweb@{ALLOWED_HOSTS[0]}"

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ru", "Русский"), ("uk", "Українська")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGES_DIR / "calc" / "locale", PACKAGES_DIR / "shaftweb" / "locale"]
TIME_ZONE = "UTC"

STATIC_URL = "/static/"
STATICFILES_DIRS = [BASE_DIR / "static", ("fonts", FONT_DIR)]
WHITENOISE_USE_FINDERS = True
# Never served as such: each download goes through a view.
MEDIA_ROOT = environment.folder("SHAFTWEB_FILES", DATA_DIR / "files")

LOG_LEVEL = environment.option("SHAFTWEB_LOG", ("warning", "info", "error")).upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "shaftweb.operations.logs.DiscreetFormatter"}},
    "handlers": {
        "console": {"class": "logging.StreamHandler", "formatter": "discreet", "level": LOG_LEVEL}
    },
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "shaftweb": {"level": LOG_LEVEL},
        "django": {"level": "WARNING"},
        "django.request": {"level": "ERROR"},  # its warnings repeat our line, with the raw path
        "django.server": {"handlers": ["console"], "level": "ERROR", "propagate": False},
    },
}
