"""A database's flags and durations serve a query that takes them as such, or as text."""

from datetime import timedelta
from unittest import mock

import pytest

from bycatch.errors import BycatchError
from bycatch.sources import database
from loading import raw
from support import write_files

ROWS = [
    ("n", "usable", "soak"),
    (1, True, timedelta(hours=9)),
    (2, True, timedelta(hours=26)),
    (4, False, timedelta(hours=30)),
]
SETTINGS = """
sources: {hauls: {url_env: UNUSED, query: select}}
indices: {skate: {feed: survey, catch: n, where: "%s"}}
"""


def caught(folder, sql, where="n > 0"):
    files = {"bycatch.yml": SETTINGS % where, "feeds/survey.sql": f"select *, 2020 as year {sql}"}
    total = "select sum(catches[1]) from raw.index_rows where passes_filter"
    with mock.patch.object(database._Session, "rows", lambda _: (row for row in ROWS)):
        return raw(write_files(folder, files), total, only=["survey"])[0][0][0]


@pytest.mark.parametrize(
    ("test", "total"),
    [
        ("usable::int = 1 and usable = 't' and soak > interval 24 hour", 2),
        ("lower(usable) = 'true' and soak > '24 hours'", 2),
        ("usable::varchar = 'True'", 3),
        ("coalesce(usable, '') <> '' and not usable", 4),
        ("usable and split_part(soak, ':', 1)::int < 10", 1),
    ],
)
def test_a_query_gets_the_types_that_it_needs(tmp_path, test, total):
    assert caught(tmp_path, f"from hauls where {test}") == total


@pytest.mark.parametrize(("where", "total"), [("usable <> 'False'", 3), ("not usable", 4)])
def test_a_flag_that_is_passed_on_keeps_its_spelling(tmp_path, where, total):
    assert caught(tmp_path, "from hauls", where) == total


def test_a_duration_that_cannot_be_read_is_not_compared_as_text(tmp_path):
    with pytest.raises(BycatchError, match="huors"):
        caught(tmp_path, "from hauls where soak > '24 huors'")
