"""Every relation and column that may be public. What is not listed here is left out.

Under each relation, a key names the reasons (columns `why_…` of derived.sql) of which any one
withholds the columns in its value. Those under the empty key are always shown.
"""

from collections.abc import Mapping
from typing import Any

UNITS = "catch_unit effort_unit rate_per"  # shown in any relation that has them
_TOTALS = "dead_discards live_discards post_release_deaths total_dead"
_SCENARIO = {"": "species region year", "part": _TOTALS}

COLUMNS: Mapping[str, Mapping[str, str]] = {
    "logbook_summary": {"": "fishery exclusion_reason", "trips": "trips"},
    "fishing_effort": {
        "": "fishery region year effort_source",
        "effort": "effort",
        "research": "research_effort",
        "effort research logbook": "logbook_effort",
    },
    "observer_coverage": {
        "": "fishery region year",
        "sample": "observed_sets observed_effort",
        "effort": "effort",
        "sample effort": "coverage",
    },
    "observer_strata": {
        "": "fishery species fate region pooling year",
        "sample": "n observed_effort",
        "stratum": "animals",
        "stratum positives": "m log_mean log_variance",
        "stratum positive_effort": "positive_effort",
    },
    "discard_estimates": {
        "": "fishery species fate region method pooling year",
        "sample": "n trips",
        "own_year": "observed",
        "stratum positives": "m",
        "effort": "effort",
        "rate": "rate set_sd rate_source bootstrap few_positive_sets dominant_set",
        "rate expansion": "standard_error cv interval_note",
        "rate expansion bounds": "rate_lower_95 rate_upper_95",
        "rate effort expansion": "discards",
        "rate effort expansion bounds": "lower_95 upper_95",
    },
    "method_comparison": {
        "": "fishery species fate region pooling year",
        "sample": "n",
        "stratum positives": "m",
        "rate": "few_positive_sets dominant_set",
        "rate effort expansion": "delta_lognormal mean_ratio ratio delta_lognormal_over_ratio "
        "delta_lognormal_lower_95 delta_lognormal_upper_95 mean_ratio_lower_95 mean_ratio_upper_95",
        "rate effort expansion bounds": "ratio_lower_95 ratio_upper_95",
    },
    "research_discards": {
        "": "fishery species fate region year",
        "sample": "observed_sets",
        "stratum": "discards",
    },
    "catch_scenarios": {
        "": "scenario species region fishery basis year mortality_rate",
        "part": _TOTALS,
    },
    "scenario_low": _SCENARIO,
    "scenario_base": _SCENARIO,
    "scenario_high": _SCENARIO,
    "total_mortality": {
        "": "species region fishery year",
        "total": "total_dead",
        "total interval": "standard_error cv lower_95 upper_95 sampling_share mortality_share "
        "years_share interval_note",
    },
    # The cells of stratum_estimates, and the plans made from them, are never public.
    "abundance_indices": {
        "": "index_name year",
        "part": "n positives frequency nominal scaled_nominal probability positive_rate index "
        "standard_error scaled_index cv lower_95 upper_95 reason",
    },
    "index_status": {
        "": "index_name status unit selection family",
        "part year": "n",
        "part": "years_estimated binomial_terms binomial_n binomial_aic lognormal_terms "
        "lognormal_n lognormal_aic catch_terms catch_n catch_aic dispersion power",
    },
    "index_selection": {
        "": "index_name submodel step term",
        "part": "stage decision test statistic df p_value unscaled_p_value deviance_change "
        "deviance_share n residual_df deviance minus_2_log_likelihood aic bic",
    },
    # index_influence is left out: with a year's n, it gives the rows at each level of a factor.
    "index_variances": {"": "index_name submodel term", "part": "variance"},
    # Where a vessel fished, and how long its animals were, are as confidential as how many it took.
    "index_squares": {"": "index_name", "part": "latitude longitude nominal"},
    "index_length_frequencies": {"": "index_name", "part": "length_from length_to animals"},
    "data_quality": {"": "check_name result what_to_do"},
    "feed_files": {"": "feed", "hash": "sha256"},
    "refreshes": {"": "refresh_id refreshed_at version format_version"},
}

_SETTINGS = (
    "note species method pooling back_calculate_from reference_years unknown_disposition "
    "max_rejected_share fisheries catch_unit expand strata model ss3"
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
