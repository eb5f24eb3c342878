import secrets

from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.db import models
from django.utils.translation import gettext_lazy as _


class UserManager(BaseUserManager["User"]):
    def create_user(self, email: str, password: str | None = None) -> "User":
        user = self.model(email=email.lower())
        user.set_password(password)
        user.save()
        return user


class User(AbstractBaseUser):
    email = models.EmailField(_("e-mail address"), unique=True)
    is_active = models.BooleanField(default=True)
    # The one in which they last saw a page. Mail follows it.
    language = models.CharField(max_length=10, default="en")
    session_secret = models.CharField(max_length=32, blank=True, db_default="", default="")
    created_at = models.DateTimeField(auto_now_add=True)

    objects = UserManager()

    USERNAME_FIELD = "email"
    EMAIL_FIELD = "email"

    def get_session_auth_hash(self) -> str:
        return super().get_session_auth_hash() + self.session_secret

    def end_sessions(self) -> None:
        self.session_secret = secrets.token_hex(16)
        self.save(update_fields=["session_secret"])

    def remember_language(self, language: str) -> None:
        if language != self.language:
            self.language = language
            self.save(update_fields=["language"])
