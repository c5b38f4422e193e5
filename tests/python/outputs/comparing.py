"""Where two folders of outputs differ, whatever files they hold."""

import base64
import math
import re
import zipfile
from itertools import zip_longest

from bycatch.database import connect, records
from support import read_csv

_TIME = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d[\d:.+]*")
_NUMBER = re.compile(r"(-?\d+\.?\d*(?:[eE][-+]?\d+)?)")


def differences(one, other):
    """For each file and column (or piece of a file) that differs, the rows or lines that do."""
    names = [{path.relative_to(of) for path in of.rglob("*.*")} for of in (one, other)]
    found = {(name.name, "only in one"): [] for name in names[0] ^ names[1]}
    for name in names[0] & names[1]:
        for left, right in zip_longest(_rows(one / name), _rows(other / name), fillvalue={}):
            for column in left | right if left != right else ():
                if not _agree(str(left.get(column)), str(right.get(column))):
                    found.setdefault((name.name, column), []).append((left, right))
    return found


def _rows(path):
    if path.suffix == ".csv":
        return read_csv(path)
    if path.suffix == ".parquet":
        with connect() as connection:
            notices = "select key, value from parquet_kv_metadata(?)"
            queries = "from read_parquet(?)", notices
            return [row for sql in queries for row in records(connection, sql, [str(path)])]
    if path.suffix == ".xlsx":
        with zipfile.ZipFile(path) as book:
            texts = [(name, book.read(name).decode()) for name in sorted(book.namelist())]
        return [{name: row} for name, text in texts for row in text.split("<row")]
    pieces = re.split(r"base64,([^\"]+)", path.read_text("utf-8"))
    charts = "".join(base64.b64decode(piece).decode() for piece in pieces[1::2])
    texts = {"text": "".join(pieces[::2]), "charts": charts}
    return [{name: line} for name, text in texts.items() for line in text.splitlines()]


def _agree(one, other):
    """But for the time of the refresh, and for what the order of a sum does to its last digits."""
    left, right = (_NUMBER.split(_TIME.sub("", text)) for text in (one, other))
    return left[::2] == right[::2] and all(
        math.isclose(float(a), float(b), rel_tol=1e-9, abs_tol=1e-9)
        for a, b in zip(left[1::2], right[1::2], strict=True)
    )
