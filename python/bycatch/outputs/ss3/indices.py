"""Each index as a block of its own, and all of them as one list."""

import math
from collections.abc import Iterator

from bycatch.outputs.files import file_name
from bycatch.outputs.release import Release, Row, grouped, is_known
from bycatch.outputs.ss3.block import MONTH, Block, years_of

_SCALE = "scaled to a mean of 1. se_log is sqrt(ln(1 + CV^2))."
_HEADINGS = "year month fleet obs se_log"


def index_blocks(release: Release, fleets: dict[str, int]) -> Iterator[Block]:
    about, together = [], []
    for status in sorted(release.rows("index_status"), key=lambda row: fleets[row["index_name"]]):
        index = status["index_name"]
        rows = release.rows("abundance_indices", index_name=index)
        usable = [row for row in rows if is_known(row["cv"]) and row["scaled_index"] > 0]
        others = [row for row in rows if row not in usable]
        for row in others:
            if row.get("withheld"):
                row["reason"] = f"withheld ({row['withheld']})"
        left_out = [f"{years_of(of)}: {why}" for why, of in grouped(others, "reason").items()]
        if not usable:
            cause = status.get("reason") or "; ".join(left_out) or "the fit failed"
            about.append(f"Fleet {fleets[index]} is {index}, which has no rows: {cause}.")
            yield Block(warning=f"No block for the index {index}: {cause}.")
            continue
        notes = [f"Left out, {text.rstrip('.')}." for text in left_out]
        comments = [
            f"Index {index}, {_SCALE}",
            "Set the fleet number and the month to your model's.",
            *notes,
            _HEADINGS,
        ]
        yield Block(file_name("index", index), comments, _lines(usable, 1))
        about += [f"Fleet {fleets[index]} is {index}.", *notes]
        together += _lines(usable, fleets[index])
    comments = [f"Every index, each {_SCALE}", "Set the months to your model's.", *about, _HEADINGS]
    yield Block("indices", comments, together)


def _lines(rows: list[Row], fleet: int) -> list[str]:
    return [
        f"{row['year']} {MONTH} {fleet} {row['scaled_index']:.10g} "
        f"{math.sqrt(math.log1p(row['cv'] ** 2)):.10g}"
        for row in rows
    ]
