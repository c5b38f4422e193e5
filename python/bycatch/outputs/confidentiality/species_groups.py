"""How the species and groups of a warehouse contain one another."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations
from typing import NamedTuple


class Nesting(NamedTuple):
    parents: dict[str, str]  # the smallest group that contains each
    overlapping: set[str]  # groups that share members with another, and neither holds the other

    @classmethod
    def of(cls, members: Iterable[tuple[str, str]], listed: Collection[str]) -> "Nesting":
        """From pairs of a name and a member. Every name is also a member of itself."""
        held = defaultdict(set)
        for name, member in members:
            if name in listed and member != name:
                held[name].add(member)
        overlapping = {
            name
            for one, other in combinations(held, 2)
            if held[one] & held[other] and held[one] - held[other] and held[other] - held[one]
            for name in (one, other)
        }
        names = sorted(set(listed) - overlapping, key=lambda name: (len(held[name]), name))
        parents: dict[str, str] = {}
        for name, group in combinations(names, 2):
            if (held[name] or {name}) <= held[group]:
                parents.setdefault(name, group)
        return cls(parents, overlapping)

    def containing(self, name: str) -> Iterator[str]:
        """The name, and each group that its catch counts towards."""
        yield name
        if name in self.parents:
            yield from self.containing(self.parents[name])
