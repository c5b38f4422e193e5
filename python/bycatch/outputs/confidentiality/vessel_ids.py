"""Tell when two identifiers may be one vessel. A doubt counts as yes, which only withholds more."""

import re
import unicodedata

_PLACEHOLDER = re.compile(
    r"|NA|NAN|ND|NIL|NONE|NULL|MISSING|TBD|UNK|UNKNOWN\w*|UNIDENTIFIED"
    r"|NOT(RECORDED|AVAILABLE|KNOWN)|X{3,}|9{4,}"
)
_SCIENTIFIC = re.compile(r"(\d)(?:[.,](\d+)E\+?|E\+)(\d{1,2})")
_ZERO_DECIMALS = re.compile(r"(?<=\d)(\.0*|,0{1,2}|,0{4,})$")
_TITLE = re.compile(r"^[FMR] ?[/.]? ?V[ .]+(?=\w)")  # as in F/V Mary


def vessel_key(spelling: str) -> str | None:
    """The same for every spelling of a vessel, and None for one that names no vessel."""
    text = unicodedata.normalize("NFKD", spelling).upper().strip(" \t'\"=")
    if number := _SCIENTIFIC.fullmatch(text):
        digits, length = number[1] + (number[2] or ""), int(number[3]) + 1
        if len(digits) < length:
            return None  # a spreadsheet may have rounded it: 6.00E+05 could be any of a thousand
        text = f"{digits[:length]}.{digits[length:]}"
    text = _TITLE.sub("", _ZERO_DECIMALS.sub("", text))
    letters = "".join(str(int(c)) if c.isdecimal() else c for c in text if c.isalnum())
    key = re.sub(r"(?<!\d)0+", "", letters)
    return None if _PLACEHOLDER.fullmatch(key) else key
