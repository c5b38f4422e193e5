"""The files in a zip. Text is read where it is, and any other kind from a temporary copy."""

import re
import shutil
import tempfile
import weakref
import zipfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath

from bycatch import limits
from bycatch.sources.formats.delimited import DelimitedTable
from bycatch.sources.formats.kinds import NOT_PLAIN_TEXT, TEXT, open_file
from bycatch.sources.formats.members import open_member
from bycatch.sources.formats.table import Table
from bycatch.sources.formats.text import unpacking, zip_member
from bycatch.sources.layout import Layout

_HIDDEN = re.compile(r"/$|(^|/)(\.|~\$|__MACOSX)")
_ABOUT = re.compile("read_?me|licen[cs]e|disclaimer", re.I)


def open_archive(path: Path, name: str, layout: Layout) -> Table:
    with unpacking(name), zipfile.ZipFile(path) as archive:
        sizes = {m.filename: m.file_size for m in archive.infolist()}
    files = [file for file in sizes if not _HIDDEN.search(file)]
    if len(files) > 1:
        files = [file for file in files if file.lower().endswith(TEXT + NOT_PLAIN_TEXT)]
        files = [file for file in files if not _ABOUT.match(PurePosixPath(file).name)]
    members = _named(files)
    inner = layout
    if len(files) > 1:  # then `sheet` names the file
        inner = replace(layout, options=layout.options.model_copy(update={"sheet": None}))

    def opened(member: str) -> Table:
        file = members[member]
        if not file.lower().endswith(NOT_PLAIN_TEXT):
            return DelimitedTable(path, name, inner, file).named(member)
        limits.check_unpacked_size(name, path.stat().st_size, sizes[file])
        folder = Path(tempfile.mkdtemp(prefix="bycatch-"))
        copy = folder / f"member{PurePosixPath(file).suffix}"
        try:
            with zip_member(path, name, file) as packed, copy.open("wb") as unpacked:
                shutil.copyfileobj(packed, unpacked)
            table = open_file(copy, name, inner)
        except BaseException:
            shutil.rmtree(folder, ignore_errors=True)
            raise
        weakref.finalize(table, shutil.rmtree, folder, ignore_errors=True)
        return table if table.member and len(files) == 1 else table.named(member)

    return open_member(name, layout, "files", members, opened)


def _named(files: Sequence[str]) -> dict[str, str]:
    """Each by its name without folder or ending, or by as much more as tells them apart."""
    bare = [re.sub(r"(?i)\.\w+(\.gz)?$", "", file) for file in files]
    choices = [[name.rpartition("/")[2] for name in bare], bare, files]
    return dict(zip(next(c for c in choices if len(set(c)) == len(c)), files, strict=True))
