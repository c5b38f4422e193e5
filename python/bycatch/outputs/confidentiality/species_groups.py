"""How the species and groups of a warehouse contain one another."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple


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
