"""Choose among the tables of a file that may hold several, as `sheet` does in a workbook."""

from collections.abc import Callable, Collection

from bycatch.errors import FeedError
from bycatch.sources.formats.table import Table
from bycatch.sources.headers import MissingColumnsError, header_key, snake_case
from bycatch.sources.layout import Layout
from bycatch.sources.notes import Note


class SeveralTablesError(FeedError):
    def __init__(self, file: str, layout: Layout, kind: str, members: list[str]) -> None:
        remedy = layout.remedy("feeds", "sheet: NAME", "Keep one")
        if not layout.columns:
            remedy += f", or query each as its own table: {layout.name}_{snake_case(members[0])}"
        elif kind == "files":
            remedy += f". To read them all, unpack them into a folder named {layout.name}"
        super().__init__(file, f"the {kind} {', '.join(members)} all fit. {remedy}.")
        self.members = members


class NoTableError(FeedError):
    """A sound file from which no table is to be had."""


def open_member(
    file: str, layout: Layout, kind: str, members: Collection[str], opened: Callable[[str], Table]
) -> Table:
    """The member that `sheet` names, or else the only one that fits the layout."""
    if not members:
        raise NoTableError(file, f"it holds no {kind} that can be read.")
    if len(members) == 1:
        return opened(*members)
    if chosen := layout.options.sheet:
        spellings = header_key(chosen), header_key(chosen.rpartition(".")[0])
        alike = (
            [chosen] if chosen in members else [m for m in members if header_key(m) in spellings]
        )
        if not alike:
            raise FeedError(file, f"no '{chosen}' among its {kind}: {', '.join(members)}.")
        return opened(alike[0])
    if not layout.columns:
        raise SeveralTablesError(file, layout, kind, list(members))
    fitting, misfits = {}, {}
    for member in members:
        try:
            fitting[member] = opened(member)
        except MissingColumnsError as error:
            misfits[member] = error
    if len(fitting) > 1:
        raise SeveralTablesError(file, layout, kind, list(fitting))
    if not fitting:
        raise max(misfits.values(), key=lambda error: error.header.fit)
    ((member, table),) = fitting.items()
    # One that lacks only some columns may well be more of the same rows.
    table.notes += [
        Note(
            "unread_files",
            f"{file}: {member} is read, and {other} is not, as it has no "
            f"{', '.join(error.header.missing)}.",
        )
        for other, error in misfits.items()
        if len(error.header.positions) > len(table.header.positions) / 2
    ]
    return table
