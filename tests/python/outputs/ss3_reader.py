"""Read .ss files as Stock Synthesis does: number by number, whatever line each is on.

Each reader refuses what would stop the program, or leave it a number for the next section.
"""

import math
import re
from collections import deque


class Numbers:
    def __init__(self, path):
        self.text = path.read_text("utf-8")
        self._left = deque(map(float, re.sub(r"#.*", "", self.text).split()))
        assert all(map(math.isfinite, self._left))

    def take(self, count):
        return [self._left.popleft() for _ in range(count)]

    def rows(self, width):
        """Up to the row that starts with -9999, which must use up the file."""
        rows = []
        while (row := self.take(width))[0] != -9999:
            rows.append(row)
        assert rows
        assert not self._left
        assert all(1800 < row[0] < 2200 and row[2] == int(row[2]) > 0 for row in rows)
        return rows


def catches(path):
    """Rows of year, season, fleet, catch and its error."""
    rows = Numbers(path).rows(5)
    assert all(catch >= 0 and error > 0 for *_, catch, error in rows)
    return rows


def observations(path):
    """Of an index: rows of year, month, fleet, value and the error of its log."""
    return _on_the_log_scale(Numbers(path).rows(5))


def discards(path):
    """Each fleet's units and error type, and the observations."""
    numbers = Numbers(path)
    (count,) = numbers.take(1)
    fleets = {fleet: rest for fleet, *rest in (numbers.take(3) for _ in range(int(count)))}
    rows = _on_the_log_scale(numbers.rows(5))
    assert fleets.keys() == {row[2] for row in rows}
    assert len(fleets) == count
    return fleets, rows


def lengths(path, sexes=1):
    """The bins of the comment, and rows of year, month, fleet, sex, partition, size and shares."""
    numbers = Numbers(path)
    bins = list(map(float, re.search(r"lower edges.*\n#(.*)", numbers.text)[1].split()))
    rows = numbers.rows(6 + sexes * len(bins))
    for _, _, _, sex, _, size, *shares in rows:
        assert size > 0
        assert min(shares) >= 0
        assert sum(shares) > 0
        assert sex == 3 if any(shares[len(bins) :]) else sex in (0, 3)[:sexes]
    # r4ss, unlike the program, needs each row on a line of its own.
    assert len(re.findall(r"(?m)^\d", numbers.text)) == len(rows)
    return bins, rows


def read_all(folder, sexes=1):
    """Every file of an export, by its name."""
    readers = {
        **dict.fromkeys(["catch", "fleets"], catches),
        **dict.fromkeys(["index", "indices"], observations),
        "discards": discards,
        "lengths": lambda path: lengths(path, sexes),
    }
    return {p.name: readers[p.stem.partition("-")[0]](p) for p in sorted(folder.glob("*.ss"))}


def _on_the_log_scale(rows):
    assert len({tuple(row[:3]) for row in rows}) == len(rows)
    assert all(value > 0 and error > 0 for *_, value, error in rows)
    return rows
