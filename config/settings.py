"""Django settings. What an installation can change comes from the environment."""

import os
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit

from csp.constants import NONE, SELF, UNSAFE_INLINE
from django.utils.translation import gettext_lazy as _

from companies.common import home
from config import environment, services

environment.check()
# Not django-environ's reader, which takes a value that starts with $ for a variable's name.
env = os.environ.get
PACKAGE = Path(__file__).resolve().parent
LAKMUS_HOME = home.lakmus_home()
LAKMUS_URL = home.stated_address()
# Filings are read below the methods, so they learn of the indicators through this.
LAKMUS_IMPORTABLE_INDICATORS = "diagnostics.methodology.current.importable_indicators"

SECRET_KEY = env("LAKMUS_SECRET_KEY", "") or home.secret_key()
DEBUG = environment.is_on("LAKMUS_DEBUG")
ALLOWED_HOSTS = ["127.0.0.1", "localhost", *filter(None, [urlsplit(LAKMUS_URL).hostname])]
CSRF_TRUSTED_ORIGINS = [LAKMUS_URL] if LAKMUS_URL else []
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = LAKMUS_URL.startswith("https:")
LAKMUS_PRODUCTION = environment.is_on("LAKMUS_PRODUCTION")
if LAKMUS_PRODUCTION:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True
    SECURE_SSL_HOST = urlsplit(LAKMUS_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^(healthz|livez)$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": [SELF],
        "style-src": [SELF, UNSAFE_INLINE],
        "img-src": [SELF, "data:"],
        "base-uri": [NONE],
        "form-action": [SELF],
        "frame-ancestors": [NONE],
    }
}

INSTALLED_APPS = [
    "companies.common.ui",
    "companies.accounts",
    "companies.organisations",
    "companies.members",
    "companies.audit",
    "companies.jobs",
    "companies.filings",
    "companies.mail",
    "companies.deadlines",
    "companies.safekeeping",
    "diagnostics.methodology",
    "diagnostics.ratings",
    "diagnostics.alerts",
    "diagnostics.tuning",
    "diagnostics.backtests",
    "diagnostics.programmes",
    "diagnostics.reports",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "django_filters",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "config.logs.RequestLogMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "config.health.CommonButForProbesMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "companies.organisations.middleware.TenantMiddleware",
    "companies.audit.middleware.audit",
    "companies.common.tables.downloads.refuse_missing_tables",
]
ROOT_URLCONF = "config.urls"
FORM_RENDERER = "companies.common.ui.forms.Renderer"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        # A wheel carries the templates inside this package, and a checkout beside it.
        "DIRS": [
            PACKAGE / "templates"
            if (PACKAGE / "templates").is_dir()
            else PACKAGE.parent / "templates"
        ],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.i18n",
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "companies.common.ui.templatetags.ui",
                "companies.filings.templatetags.filings",
                "diagnostics.ratings.templatetags.results",
                "diagnostics.alerts.templatetags.alerts",
            ],
        },
    }
]

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
DATABASES = {"default": services.database(environment.url("DATABASE_URL"))}
REDIS_URL = environment.url("REDIS_URL")
CACHES = services.caches(REDIS_URL)
LAKMUS_HEARTBEAT_SECONDS = float(env("LAKMUS_HEARTBEAT_SECONDS", 5))
LAKMUS_PULSE_FILE = env("LAKMUS_PULSE_FILE", "")
# One worker is left for the others while an organisation imports. SQLite has no use for more.
LAKMUS_WORKERS = int(env("LAKMUS_WORKERS", min(max(os.cpu_count() or 0, 2), 8) if REDIS_URL else 2))

AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}", "OPTIONS": options}
    for name, options in [
        ("UserAttributeSimilarityValidator", {}),
        ("MinimumLengthValidator", {"min_length": 10}),
        ("CommonPasswordValidator", {}),
        ("NumericPasswordValidator", {}),
    ]
]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "home"
ACCOUNT_ADAPTER = "companies.accounts.adapter.AccountAdapter"
ACCOUNT_EMAIL_UNKNOWN_ACCOUNTS = False
ACCOUNT_EMAIL_VERIFICATION = "none"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_RATE_LIMITS = {"login_failed": "10/m/ip,5/5m/key"}
ACCOUNT_REAUTHENTICATION_METHODS = ["password"]
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_USER_MODEL_USERNAME_FIELD = None
ALLAUTH_TRUSTED_PROXY_COUNT = int(env("LAKMUS_PROXIES", 0))
MFA_ALLOW_UNVERIFIED_EMAIL = True
MFA_TOTP_ISSUER = "Lakmus"
# A phone's clock may be half a minute out.
MFA_TOTP_TOLERANCE = 1
# Requests a minute, for each key and each signed-in member. 0 lifts the limit.
LAKMUS_API_RATE_LIMIT = int(env("LAKMUS_API_RATE_LIMIT", 600))

DEFAULT_FROM_EMAIL = env("LAKMUS_FROM_EMAIL", "lakmus@localhost")
globals().update(services.mail(environment.url("EMAIL_URL")))
EMAIL_TIMEOUT = 20
# Alerts are mailed once none has come for this long, so that files sent in a row make one letter.
LAKMUS_MAIL_QUIET_SECONDS = int(env("LAKMUS_MAIL_QUIET_SECONDS", 20))

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("ru", "Русский")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LOCALE_PATHS = [PACKAGE / "locale"]
TIME_ZONE = env("LAKMUS_TIME_ZONE", "UTC")

DATA_UPLOAD_MAX_NUMBER_FILES = 500
# The preview has a field for each column of a table.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 10_000
MEDIA_ROOT = LAKMUS_HOME / "uploads"
STATIC_URL = "/static/"
STATIC_ROOT = home.folder("static")
_plotly = find_spec("plotly")
assert _plotly and _plotly.origin
STATICFILES_DIRS = [("plotly", Path(_plotly.origin).parent / "package_data")]
STORAGES = {
    "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
    "staticfiles": {"BACKEND": "whitenoise.storage.CompressedStaticFilesStorage"},
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "companies.organisations.authentication.KeyAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_FILTER_BACKENDS": ["companies.common.api.filtering.Filters"],
    "DEFAULT_PAGINATION_CLASS": "companies.common.ui.paging.ApiPages",
    "DEFAULT_PARSER_CLASSES": [
        "companies.common.api.parsing.JsonObjectParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "companies.common.api.schema.AutoSchema",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Lakmus API",
    "DESCRIPTION": _("Send statements, and read back companies, rankings and crisis alerts."),
    "VERSION": "1",
    "COMPONENT_SPLIT_REQUEST": True,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "ENUM_NAME_OVERRIDES": {
        "AlertStateEnum": "diagnostics.alerts.models.State",
        "ComparisonEnum": "diagnostics.alerts.models.Comparison",
        "KindEnum": "diagnostics.methods.titles.ALERT_KINDS",
        "ProgrammeStatusEnum": ["draft", "frozen"],
        "ReceiptStateEnum": "companies.deadlines.receipts.State",
        "StudyKindEnum": "diagnostics.tuning.models.Study.Kind",
        "StatusEnum": "companies.jobs.models.JobStatus",
    },
    "SCHEMA_PATH_PREFIX": r"/api/v1/orgs/\{slug\}",
    "SERVE_AUTHENTICATION": [],
    "SERVE_INCLUDE_SCHEMA": False,
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": f"{STATIC_URL}icon.svg",
}

LOGGING = services.logging(
    env("LAKMUS_LOG_FORMAT", "").lower(),
    env("LAKMUS_LOG_LEVEL", "info" if LAKMUS_PRODUCTION else "warning"),
)
