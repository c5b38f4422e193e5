"""Fetch rejected rows from their files, as they were written."""

import json
from pathlib import Path

import pandas as pd

from bycatch.feeds.inputs import workspace_feeds
from bycatch.feeds.schema import LOOKUPS
from bycatch.settings import Settings
from bycatch.sources.formats import open_table


def rows_as_written(rejections: pd.DataFrame, workspace: str, settings_json: str) -> pd.Series:
    """The text of each rejection, which has a `folder`, `feed`, `file` and `line`."""
    settings = Settings.model_validate_json(settings_json)
    feeds = {(feed.folder, feed.name): feed for feed in (*workspace_feeds(settings), *LOOKUPS)}
    written = pd.Series(index=rejections.index, dtype="string")
    for name, rows in rejections.groupby("file"):
        feed = feeds[rows["folder"].iloc[0], rows["feed"].iloc[0]]
        table = open_table(Path(json.loads(workspace), str(name)), str(name), feed)
        written[rows.index] = rows["line"].map(table.as_written(set(rows["line"])))
    return written
