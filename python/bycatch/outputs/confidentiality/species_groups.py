"""How the species and groups of a warehouse contain one another."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from bycatch.outputs.confidentiality.suppression import MIN_VESSELS, Vessels


class Nesting(NamedTuple):
    parents: dict[str, str]  # the smallest group that contains each
    overlapping: set[str]  # groups that share members with a smaller one, which they do not hold

    @classmethod
    def of(cls, members: Iterable[tuple[str, str]], listed: Collection[str]) -> "Nesting":
        """From pairs of a name and a member. A species is its own one member."""
        held = defaultdict(set)
        for name, member in members:
            if name in listed:
                held[name].add(member)
        nesting = cls({}, set())
        outermost: dict[str, str] = {}  # of each member, the largest name so far that holds it
        for name in sorted(held, key=lambda name: (len(held[name]), name not in held[name], name)):
            within = {outermost[member] for member in held[name] if member in outermost}
            if all(held[other] <= held[name] for other in within):
                nesting.parents.update(dict.fromkeys(within, name))
                outermost.update(dict.fromkeys(held[name], name))
            else:
                nesting.overlapping.add(name)
        return nesting

    def containing(self, name: str) -> Iterator[str]:
        """The name, and each group that its catch counts towards."""
        yield name
        if name in self.parents:
            yield from self.containing(self.parents[name])

    def pairs(self) -> Iterator[tuple[str, str, bool]]:
        """Each group, a name within it, and whether no other group lies between them."""
        for name, parent in sorted(self.parents.items()):
            yield from ((group, name, group == parent) for group in self.containing(parent))


def behind_mixtures(mixtures: list[list[str]], fewest_vessels: int) -> Vessels:
    """Enough vessels for a group's count of positive sets to be shown, or else none.

    That count less some members' is the sets of some mixtures of members, so each mixture needs
    three vessels. And a count that the members' own already give, as where one is never caught
    without another, can shield nothing.
    """
    members = sorted({member for mixture in mixtures for member in mixture})
    counts = np.array([[1, *(member in mixture for member in members)] for mixture in mixtures])
    is_safe = fewest_vessels >= MIN_VESSELS and (
        not members or np.linalg.matrix_rank(counts) > np.linalg.matrix_rank(counts[:, 1:])
    )
    return frozenset(map(str, range(MIN_VESSELS)) if is_safe else [])
