"""Fetch rejected rows from their files, as they were written."""

import json
from pathlib import Path

import pandas as pd

from bycatch.feeds.catalog import workspace_feeds
from bycatch.settings import Settings
from bycatch.sources.formats import open_table
from bycatch.workspace import Workspace


def rows_as_written(rejections: pd.DataFrame, workspace: str, settings_json: str) -> pd.Series:
    """The text of each rejection, which has a `folder`, `feed`, `file` and `line`."""
    settings = Settings.model_validate_json(settings_json)
    root = Path(json.loads(workspace))
    feeds = {(feed.folder, feed.name): feed for feed in workspace_feeds(Workspace(root), settings)}
    written = pd.Series(index=rejections.index, dtype="string")
    for name, rows in rejections.groupby("file"):
        feed = feeds[rows["folder"].iloc[0], rows["feed"].iloc[0]]
        table = open_table(root / str(name), str(name), feed)
        written[rows.index] = rows["line"].map(table.as_written(set(rows["line"])))
    return written
