import pytest

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize("host", ["192.0.2.7:8000", "[2001:db8::7]:8000", "web"])
@pytest.mark.parametrize("is_production", [False, True])
def test_only_the_probes_answer_whatever_the_host(client, settings, host, is_production):
    settings.SECURE_SSL_REDIRECT, settings.SECURE_SSL_HOST = is_production, "lakmus.example.org"
    settings.SECURE_REDIRECT_EXEMPT = ["^(healthz|livez)$"]
    for path in ("/healthz", "/livez"):
        assert client.get(path, headers={"Host": host}).status_code == 200
    for path in ("/accounts/login/", "/healthz/more"):
        assert client.get(path, headers={"Host": host}, secure=True).status_code == 400
