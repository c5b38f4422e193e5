"""Fetch rejected rows from their files, as they were written."""

import json
from pathlib import Path

import pandas as pd

from bycatch.feeds.catalog import workspace_feeds
from bycatch.settings import Settings
from bycatch.sources.formats import Table, open_table
from bycatch.sources.tables.find import file_source, source_places
from bycatch.workspace import Workspace


def rows_as_written(
    rejections: pd.DataFrame, workspace_json: str, settings_json: str
) -> pd.DataFrame:
    """The text of each row of int_rejections. One that is in no file keeps its `row_text`."""
    workspace = Workspace(Path(json.loads(workspace_json)))
    settings = Settings.model_validate_json(settings_json)
    feeds = {(feed.folder, feed.name): feed for feed in workspace_feeds(workspace, settings)}
    written = rejections["row_text"].astype("string")
    for name, rows in rejections.groupby("origin_file"):
        file, first = str(name), rows.iloc[0]
        if first["file"].lower().endswith(".sql"):
            table = _source_file(workspace, settings, file)
        else:
            table = open_table(workspace.root / file, file, feeds[first["folder"], first["feed"]])
        if table:
            texts = rows["origin_line"].map(table.as_written(set(rows["origin_line"])))
            written[rows.index] = texts.astype("string").fillna(written[rows.index])
    return rejections[["file_number", "line"]].assign(row_text=written)


def _source_file(workspace: Workspace, settings: Settings, file: str) -> Table | None:
    """A query may give anything as `_file`, and only a source's own file is opened."""
    path = workspace.root / file
    for name, places in source_places(workspace, []).items():
        if any(path.is_relative_to(place) for place in places):
            source = file_source(workspace, settings, name, places, [])
            return source.open(file) if file in source.files else None
    return None
