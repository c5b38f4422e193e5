"""The defaults that each `preset` of bycatch.yml supplies. Those of sedar77 are the fields' own."""

from collections.abc import Mapping
from typing import Any, Literal

Preset = Literal["sedar77", "general"]

GENERAL: Mapping[str, Any] = {
    "method": "ratio",
    "pooling": "stratified",
    "strata": {"ladder": [{"year": 1}, "year", "region"]},
    "sampling_unit": "auto",
    "observer_effects": {},
    "discard_fractions": True,
}
# For every fishery. Its shark rule is off too, unless a gear has one: see stg_fisheries.sql.
GENERAL_FISHERY: Mapping[str, Any] = {
    "multiple_regions": "split",
    "max_sets_per_day": None,
    "outlier_percentile": 100,
}


def with_defaults(given: Any, defaults: Any) -> Any:
    """What was given, with each key that it leaves unset, at any depth, from `defaults`."""
    if not isinstance(given, dict) or not isinstance(defaults, Mapping):
        return defaults if given is None else given
    return given | {key: with_defaults(given.get(key), usual) for key, usual in defaults.items()}
