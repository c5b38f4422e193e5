"""What the tests of feeds share."""

import pytest

from bycatch.sources.cache import Cache


@pytest.fixture(scope="session")
def _session_cache(tmp_path_factory):
    return Cache(tmp_path_factory.mktemp("cache"))


@pytest.fixture
def remembered(_session_cache, monkeypatch):
    """A file that an earlier test had is not surveyed again, as in a second refresh."""
    monkeypatch.setattr("bycatch.feeds.load.Cache", lambda: _session_cache)
