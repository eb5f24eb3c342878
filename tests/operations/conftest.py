import pytest


@pytest.fixture
def storage(settings, tmp_path):
    """No files of earlier tests."""
    settings.MEDIA_ROOT = tmp_path / "uploads"
