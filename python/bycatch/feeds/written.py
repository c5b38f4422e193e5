"""Fetch rejected rows from their files, as they were written."""

import json
from pathlib import Path

import pandas as pd

from bycatch.feeds.discover import FeedFile
from bycatch.feeds.formats import open_table
from bycatch.feeds.schema import LOOKUPS, workspace_feeds
from bycatch.settings import Settings


def rows_as_written(rejections: pd.DataFrame, workspace: str, settings_json: str) -> pd.Series:
    """The text of each rejection, which has a `folder`, `feed`, `file` and `line`."""
    settings = Settings.model_validate_json(settings_json)
    feeds = {(feed.folder, feed.name): feed for feed in (*workspace_feeds(settings), *LOOKUPS)}
    written = pd.Series(index=rejections.index, dtype="string")
    for name, rows in rejections.groupby("file"):
        feed = feeds[rows["folder"].iloc[0], rows["feed"].iloc[0]]
        file = FeedFile(feed, Path(json.loads(workspace), str(name)), str(name))
        texts = open_table(file, settings).as_written(set(rows["line"]))
        written[rows.index] = rows["line"].map(texts)
    return written
