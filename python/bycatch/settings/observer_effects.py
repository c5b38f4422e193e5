"""The section `observer_effects` of bycatch.yml."""

from typing import Annotated

from pydantic import AfterValidator, Field

from bycatch.settings.section import Codes, StrictSection

BUILT_IN_METRICS = ("days", "landed", "species", "top_share", "areas", "effort")


def _metrics(given: list[str]) -> list[str]:
    names = [name.strip().lower() for name in given]
    for name in names:
        if not name or names.count(name) > 1:
            raise ValueError(f"'{name}' is listed twice" if name else "a name is empty")
    return names


class ObserverEffectsSettings(StrictSection):
    """What observed trips are compared with the rest on."""

    metrics: (
        Annotated[Codes, Field(min_length=1, max_length=20), AfterValidator(_metrics)] | None
    ) = None  # those of the built-in ones that the logbook has

    @property
    def columns(self) -> list[str]:
        """The metrics that are columns of the logbook."""
        return [name for name in self.metrics or () if name not in BUILT_IN_METRICS]


def switched(given: object) -> object:
    """`true` is the section with its defaults, and `false` is none."""
    return {} if given is True else None if given is False else given
