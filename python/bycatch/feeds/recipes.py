"""Which of the manual's recipes a file that lacks columns seems to need."""

import re

from bycatch.sources.headers import Header, header_key

_PARTS = (r".*(year|yr|yy)", r".*(month|mon|mo|mm)|.*(day|dd|da|dy)")
_WAY = "Move the file to sources/, and make the feed a query, as in"
_PAGE = "of docs/recipes.md"


def recipe_for(header: Header) -> str:
    """A sentence, or nothing."""
    keys, missing = list(map(header_key, header.cells)), " ".join(header.missing).split()
    has_parts = all(any(re.fullmatch(part, key) for key in keys) for part in _PARTS)
    if has_parts and any(name.endswith("_date") for name in missing):
        return f' Is its date in parts? {_WAY} "A date in parts" {_PAGE}.'
    if "species" in missing and "count" not in header.positions and len(header.unused) > 1:
        return f' Has it a column for each species? {_WAY} "A column per species" {_PAGE}.'
    return ""
