"""Choose the cells of a table to withhold, so that its published totals give none of them away.

A table has a cell per region and year, and totals over regions (`combined`), over years (year
None) and over both. Take regions and years as the nodes of a graph, and each cell or total as the
edge between its two. An amount can be moved around a cycle of withheld edges without changing a
published figure, so nothing on such a cycle can be worked out by adding and subtracting.
"""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Mapping
from itertools import count
from typing import Any

MIN_VESSELS = 3
COMBINED = "combined"
# The first reason does not say which of its two cases applies, as that would help to solve both.
FEW = "fewer than three vessels, or would reveal such a figure"
UNKNOWN = "vessels unknown"
TWIN = "in some year, differs from another index of its feed by fewer than three vessels"
UNCHECKED = "one of too many such figures to check against each other"
OVERLAP = "overlaps another species group, which could be subtracted from it"

Cell = tuple[str, int | None]  # region and year
Node = str | int | None
Row = tuple[Any, ...]
Vessels = frozenset[str | None]  # behind a figure. Three are enough, and None is any unknown one


def too_few(vessels: Vessels) -> str | None:
    """Why a figure from these vessels cannot be published, if it cannot."""
    if len(vessels - {None}) >= MIN_VESSELS:
        return None
    return UNKNOWN if None in vessels else FEW


def withhold(cells: Mapping[Cell, Vessels], already: Mapping[Cell, str]) -> dict[Cell, str]:
    """The cells and totals to withhold, each with its reason, beginning with those `already` out.

    `cells` has those above zero, and no totals. Afterwards no sum or difference of published
    figures isolates cells that have fewer than three vessels between them.
    """
    edges = dict(cells)
    for (region, year), vessels in cells.items():
        for total in ((COMBINED, year), (region, None), (COMBINED, None)):
            edges[total] = edges.get(total, vessels) | vessels
    withheld = {cell: why for cell, vessels in edges.items() if (why := too_few(vessels))}
    withheld |= already

    meeting: dict[Node, list[Cell]] = defaultdict(list)
    for cell in sorted(edges, key=str):
        for node in cell:
            meeting[node].append(cell)
    for cell in sorted(cells, key=str):
        if too_few(cells[cell]):
            for other in _cheapest_cycle(cell, cells, meeting, withheld):
                withheld.setdefault(other, FEW)
    return withheld


def withhold_further(cells: Mapping[Cell, Vessels], already: Mapping[Cell, str]) -> dict[Cell, str]:
    """For a part of a figure: what must go beyond the cells in which the whole is withheld."""
    return {cell: why for cell, why in withhold(cells, already).items() if cell not in already}


def no_pooling(cells: Iterable[Cell]) -> dict[Cell, str]:
    """Totals over years that nothing publishes are as good as withheld."""
    return {(region, None): FEW for region in {COMBINED, *(region for region, _ in cells)}}


def _cheapest_cycle(
    thin: Cell,
    cells: Mapping[Cell, Vessels],
    meeting: Mapping[Node, Iterable[Cell]],
    withheld: Mapping[Cell, str],
) -> tuple[Cell, ...]:
    """The rest of a cycle through `thin`, of totals and of cells that bring it to three vessels."""
    start, goal = thin
    tie = count()
    queue: list[tuple[int, int, Node, tuple[Cell, ...]]] = [(0, next(tie), start, ())]
    reached: set[Node] = set()
    while True:  # the three totals of a cell always close a cycle
        cost, _, node, path = heapq.heappop(queue)
        if node == goal:
            return path
        if node in reached:
            continue
        reached.add(node)
        for edge in meeting[node]:
            far = edge[1] if node == edge[0] else edge[0]
            if far in reached or (edge in cells and too_few(cells[edge] | cells[thin])):
                continue
            loss = 0 if edge in withheld else _worth(edge)
            heapq.heappush(queue, (cost + loss, next(tie), far, (*path, edge)))


def _worth(cell: Cell) -> int:
    """A pooled rate is behind every year's estimate, so it is the last to be given up."""
    region, year = cell
    return (3 if region == COMBINED else 1) * (100 if year is None else 1)


def withhold_from_series(
    parts: Mapping[str, Vessels], sizes: Mapping[str, float]
) -> dict[str, str]:
    """The same for parts that have one total. Only those in `sizes` can shield another."""
    withheld = {key: why for key, vessels in parts.items() if (why := too_few(vessels))}
    shields = [key for key in sizes if key not in withheld]
    if withheld and shields:
        withheld[min(shields, key=lambda key: (sizes[key], key))] = FEW
    elif withheld:
        return {key: withheld.get(key, FEW) for key in parts}
    return withheld
