import pytest
import yaml
from drf_spectacular.generators import SchemaGenerator

SCHEMA = "/api/v1/schema/"
ENGLISH, RUSSIAN = "List imports", "Список загрузок"

pytestmark = pytest.mark.django_db


def summary(schema):
    return schema["paths"]["/api/v1/orgs/{slug}/imports/"]["get"]["summary"]


def test_the_schema_is_generated_once_for_a_language_whatever_is_asked(client, monkeypatch):
    def fetch(language="en", **query):
        return client.get(SCHEMA, {"format": "json"} | query, headers={"Accept-Language": language})

    assert [summary(fetch(language).json()) for language in ("ru", "en")] == [RUSSIAN, ENGLISH]
    monkeypatch.setattr(SchemaGenerator, "get_schema", lambda *a, **k: pytest.fail("Generated"))
    assert summary(fetch(lang="ru-RU").json()) == summary(fetch("ru").json()) == RUSSIAN
    assert fetch(lang="xx", version="7").content == fetch("de").content == fetch().content
    as_yaml = client.get(SCHEMA)
    assert as_yaml["Content-Type"] == "application/vnd.oai.openapi; charset=utf-8"
    assert yaml.safe_load(as_yaml.content) == fetch().json()
