"""The settings that a public output may show."""

from collections.abc import Mapping
from typing import Any

_SETTINGS = (
    "note species method pooling back_calculate_from reference_years unknown_disposition "
    "max_rejected_share fisheries catch_unit expand strata model ss3 preset "
    "sampling_unit discard_fractions observer_effects lengths time_zone year_starts year_named"
)
_INDEX_SETTINGS = (
    "catch empty_catch effort per family factors covariates binomial_terms positive_terms "
    "selection random alpha min_deviance_share"
)


def public_settings(settings: Mapping[str, Any]) -> dict[str, Any]:
    """The choices of method, without filters and the like, which may name a vessel."""

    def only(section: Mapping[str, Any], keys: str) -> dict[str, Any]:
        return {key: value for key, value in section.items() if key in keys.split()}

    indices = settings.get("indices", {}).items()
    return {
        **only(settings, _SETTINGS),
        "indices": {
            name: only(index, _INDEX_SETTINGS)
            | {"animals": only(index["animals"] or {}, "length min_length bin_width")}
            for name, index in indices
        },
    }
