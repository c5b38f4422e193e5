"""The section `observer_effects` of bycatch.yml."""

from typing import Annotated

from pydantic import AfterValidator, Field

from bycatch.settings.section import Codes, StrictSection, distinct_names

BUILT_IN_METRICS = ("days", "landed", "species", "top_share", "areas", "effort")


class ObserverEffectsSettings(StrictSection):
    """What observed trips are compared with the rest on."""

    metrics: (
        Annotated[Codes, Field(min_length=1, max_length=20), AfterValidator(distinct_names)] | None
    ) = None  # those of the built-in ones that the logbook has

    @property
    def columns(self) -> list[str]:
        """The metrics that are columns of the logbook."""
        return [name for name in self.metrics or () if name not in BUILT_IN_METRICS]


def switched(given: object) -> object:
    """`true` is the section with its defaults, and `false` is none."""
    return {} if given is True else None if given is False else given
