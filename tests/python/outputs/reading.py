"""Read the outputs back."""

import base64
import re
import zipfile


def everything_in(folder):
    """The text of every file, inside workbooks and charts too."""
    texts = []
    for path in filter(lambda path: path.is_file(), folder.rglob("*")):
        if path.suffix == ".xlsx":
            with zipfile.ZipFile(path) as book:
                texts += [
                    book.read(name).decode() for name in book.namelist() if "theme" not in name
                ]
        else:
            plain, *pieces = re.split(r"base64,([^\"]+)", path.read_text("utf-8"))
            charts = [base64.b64decode(piece).decode() for piece in pieces[::2]]
            texts += [plain, *pieces[1::2], *(re.sub("<[^>]*>", " ", chart) for chart in charts)]
    return "\n".join(texts)


def table(sheet):
    header, *rows = sheet.iter_rows(min_row=4, values_only=True)
    return [
        dict(zip(header, row, strict=True)) for row in rows[: rows.index((None,) * len(header))]
    ]
