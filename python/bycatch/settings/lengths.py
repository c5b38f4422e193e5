"""The section `lengths` of bycatch.yml."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from bycatch.settings.section import StrictSection, Text

_MAX_BINS = 500
_Edges = dict[Literal["from", "to", "by"], Annotated[float, Field(ge=0, allow_inf_nan=False)]]


def _bins(bins: _Edges) -> _Edges:
    if len(bins) < 3 or not bins["by"] or bins["to"] <= bins["from"]:
        raise ValueError("should give rising lower edges, such as {from: 14, to: 78, by: 4}")
    steps = (bins["to"] - bins["from"]) / bins["by"]
    if steps >= _MAX_BINS:
        raise ValueError(f"would be over {_MAX_BINS} bins")
    if abs(steps - round(steps)) > 1e-9:
        raise ValueError("`to` is the last bin's lower edge, so steps of `by` should lead to it")
    return bins


Bins = Annotated[_Edges, AfterValidator(_bins)]


class SpeciesLengths(StrictSection):
    bins: Bins | None = None


class LengthSettings(StrictSection):
    """The classes of `discard_lengths`. Without `bins`, round ones are chosen from the data."""

    unit: Annotated[str, Field(min_length=1, max_length=40)] = "cm"
    bins: Bins | None = None
    species: dict[Text, SpeciesLengths] = Field(default_factory=dict)
