"""A database's flags and durations serve a query that takes them as such, or as text."""

from datetime import timedelta
from unittest import mock

import pytest
import yaml

from bycatch.errors import BycatchError
from bycatch.sources.tables import database
from loading import raw
from support import write_files

ROWS = [
    ("n", "usable", "soak"),
    (1, True, timedelta(hours=9)),
    (2, True, timedelta(hours=26)),
    (4, False, timedelta(hours=30)),
]
# A test in the feed's query, a filter in the index's settings, and the catch that passes both.
CASES = {
    "as_stored": ("usable::int = 1 and usable = 't' and soak > interval 24 hour", "n > 0", 2),
    "flag_as_text": ("lower(usable) = 'true' and soak > '24 hours'", "n > 0", 2),
    "flag_cast": ("usable::varchar = 'True'", "n > 0", 3),
    "flag_as_both": ("coalesce(usable, '') <> '' and not usable", "n > 0", 4),
    "duration_as_text": ("usable and split_part(soak, ':', 1)::int < 10", "n > 0", 1),
    "passed_on_as_text": ("true", "usable <> 'False'", 3),
    "passed_on_as_flag": ("true", "not usable", 4),
}


def caught(folder, cases):
    """By case, each of which is an index with a feed of its own."""
    files, indices = {}, {}
    for name, (test, where, _) in cases.items():
        files[f"feeds/{name}.sql"] = f"select *, 2020 as year from hauls where {test}"
        indices[name] = {"feed": name, "catch": "n", "where": where}
    sources = {"hauls": {"url_env": "UNUSED", "query": "select"}}
    files["bycatch.yml"] = yaml.safe_dump({"sources": sources, "indices": indices})
    totals = "select index_name, sum(catches[1]) from raw.index_rows where passes_filter group by 1"
    with mock.patch.object(database._Session, "rows", lambda _: (row for row in ROWS)):
        return dict(raw(write_files(folder, files), totals, only=cases)[0])


def test_a_query_gets_the_types_that_it_needs_and_a_flag_keeps_its_spelling(tmp_path):
    assert caught(tmp_path, CASES) == {name: total for name, (*_, total) in CASES.items()}


def test_a_duration_that_cannot_be_read_is_not_compared_as_text(tmp_path):
    with pytest.raises(BycatchError, match="huors"):
        caught(tmp_path, {"survey": ("soak > '24 huors'", "n > 0", None)})
