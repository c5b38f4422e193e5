"""Every figure that may be public, and what it rests on. What is not listed here is left out.

The grounds are in grounds.sql. Columns that rest on nothing are always shown. A relation comes
after those that it rests on.
"""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple


class On(NamedTuple):
    """A row's figure rests on the rows of a ground that agree with it in the columns `by`.

    A ground is a relation of grounds.sql, or `relation.column` for a figure that is listed earlier.
    A column that `by` leaves out is a wider claim: without `year`, it rests on every year.
    """

    ground: str
    by: str = ""
    where: str = "true"  # which of the ground's rows
    when: str = "true"  # which of the figure's rows
    summed: str = ""  # a column whose total rests on all of its parts too


Figures = Mapping[str, Sequence[On]]  # names of columns, and what they rest on

UNITS = ("catch_unit", "effort_unit", "rate_per")  # shown in any relation that has them
# Relations that are shown in another form.
SOURCES = {"logbook_summary": "trip_counts", "abundance_indices": "index_values"}
# Relations whose rows would tell, by their number, which classes a withheld figure has.
ONE_ROW_IF_WITHHELD = {"discard_lengths"}

_PLACE, _YEAR = "fishery region", "fishery region year"
_KIND = "fishery species fate"
_SERIES, _CELL = f"{_KIND} region", f"{_KIND} region year"
_PART = "fishery species region year"  # of either fate
_ALL_YEARS, _DISCARDED = "year is null", "fate <> 'kept'"
_WHOLE = f"region = 'combined' and {_ALL_YEARS}"


def _of_pool(ground: str, series: str, when: str = "true") -> list[On]:
    """On the year's own figure or, if the row is pooled, on that of all years together."""
    return [
        On(ground, f"{series} year", when=f"{when} and pooling <> 'pooled'"),
        On(ground, series, _ALL_YEARS, when=f"{when} and pooling = 'pooled'"),
    ]


# Estimates

_MODEL, _STRATIFIED, _PARTIAL = "method = 'model'", "pooling = 'stratified'", "pooling = 'partial'"
# Sums over cells, in which combined is the sum of the regions.
_SUMMED = f"({_MODEL} or {_STRATIFIED} or {_PARTIAL})"
_FILLED = "rate_source = 'reference_years'"
_UNOBSERVED = "(select expand from settings) = 'unobserved'"
_HAS_BY = "(select has_by from settings)"
_ACROSS_REGIONS = f"({_STRATIFIED} and (fishery, region, year, 'regions') in (from borrowing))"
_ACROSS_YEARS = f"({_STRATIFIED} and (fishery, region, year, 'years') in (from borrowing))"
_AT_FLOOR = "(fishery, species, fate, false) in (from floors)"
_WEIGHED = "species in (from weighed)"
_METHODS = ("delta_lognormal", "mean_ratio", "ratio")
_UNLISTED = f"""
    method not in {[*_METHODS, "model"]}
    or pooling not in ('annual', 'pooled', 'filled', 'stratified', 'partial')"""


def _of_every_pool(ground: str, kind: str, when: str) -> list[On]:
    """On each region and year that may be in the row's pools."""
    borrows = "rate_source in ('reference_years', 'ladder')"
    return [
        *_of_pool(ground, f"{kind} region", when),
        On(ground, f"{kind} region year", when=f"{when} and {_SUMMED}", summed="region"),
        On(ground, f"{kind} region", when=f"{when} and {borrows}", summed="region"),
        On(ground, kind, when=f"{when} and ({_ACROSS_REGIONS} or {_MODEL} or {_PARTIAL})"),
    ]


def _one_animal(when: str) -> list[On]:
    """No error is less than a count's. One animal is raised as the pool's were, or its effort."""
    has_none = f"(rate = 0 or {_SUMMED} and (fishery, species, fate, true) in (from floors))"
    return [
        # Of a species that is weighed, the smallest catch of either fate stands for one animal.
        On("catches", "fishery species", f"{_WEIGHED} and {_DISCARDED} and {_WHOLE}", when),
        *_of_every_pool("raised", _KIND, f"{when} and {_AT_FLOOR}"),
        *_of_every_pool("unwatched", "fishery", f"{when} and {has_none}"),
    ]


_SAMPLE = _of_pool("samples", _PLACE)
_CATCH = _of_pool("catches", _SERIES)
_POSITIVES = [*_CATCH, *_of_pool("positives", _SERIES)]
_EFFORT = [On("efforts", _YEAR), On("efforts", _YEAR, when=_SUMMED, summed="region")]
_RATE = [
    *_CATCH,
    On("unchecked", when=_UNLISTED),
    On("catches", _SERIES, "is_reference_year(year)", when=_FILLED),
    On("strata", _CELL, when=_STRATIFIED, summed="region"),
    On("cell_catches", "fishery species", _DISCARDED, _PARTIAL),
    On("cell_efforts", "fishery", when=_PARTIAL),
    On("raised", "fishery species", _ALL_YEARS, _PARTIAL),
    # Of equal sets it gives the catch before a trip's sets that were not sampled are allowed for.
    *_of_every_pool("raised", _KIND, "method = 'mean_ratio'"),
    On("unchecked", when=f"{_MODEL} and (select models_strata from settings)"),
    On("catches", _KIND, when=_MODEL),
    On("positives", _KIND, when=_MODEL),
    On("efforts", _YEAR, when=f"{_MODEL} and region = 'combined'", summed="region"),
]
# Such an estimate adds the year's own catch, and its variance tells the year's coverage.
_EXPANSION = [On("catches", _CELL, when=_UNOBSERVED), On("efforts", _YEAR, when=_UNOBSERVED)]
_DISCARDS = [*_RATE, *_EFFORT, *_EXPANSION]
_FROM_COUNT = f"({_UNOBSERVED} or {_PARTIAL})"  # so that the count's raising has an error
_ERROR = [
    *_RATE,
    *_EXPANSION,
    *_one_animal(f"(method = 'ratio' or {_SUMMED} or {_UNOBSERVED})"),
    On("raised", _CELL, when=_FROM_COUNT),
    On("unwatched", _YEAR, when=_FROM_COUNT),
    On("efforts", _YEAR, when=_MODEL),
    # The error of a year that borrows from others weighs how much all its region's years differ.
    On("strata", _SERIES, when=_ACROSS_YEARS, summed="region"),
    # What could go unseen is as much as a trip catches in all years, when it catches any.
    On("catches", _SERIES, _ALL_YEARS, _SUMMED, summed="region"),
    On("catches", _KIND, _WHOLE, _ACROSS_REGIONS),
]
_BOUNDS = [*_ERROR, On("catches", _SERIES, _ALL_YEARS, "method = 'ratio' and rate = 0")]
# The interval for a year's true total weighs the year's own sets, and how patchy the catches of
# each stratum are. Where the rate is borrowed, it also weighs how much the years differ.
_BORROWED = f"(pooling = 'pooled' or {_FILLED})"
_TRUE_TOTAL = [
    *_DISCARDS,
    *_ERROR,
    *_one_animal("true"),
    On("catches", _CELL),
    On("catches", _SERIES, _ALL_YEARS),
    On("cell_catches", _SERIES, when=f"{_STRATIFIED} and {_HAS_BY}", summed="region"),
    On("cell_catches", _KIND, when=f"{_ACROSS_REGIONS} and {_HAS_BY}"),
    On("catches", _SERIES, when=_BORROWED),
    On("raised", _SERIES, when=f"{_BORROWED} and {_AT_FLOOR}"),
]

# Totals

_CHOSEN = "(method, pooling) = (select (method, pooling) from settings)"
_FIRST_YEARS = (
    f"{_CHOSEN} qualify rank() over (partition by {_SERIES.replace(' ', ', ')} order by year) <= 3"
)
_AT_COUNT = "(fishery, species, region, year) in (from bounds_within_count)"
_TOTALS = "dead_discards live_discards post_release_deaths total_dead"


def _estimated(figure: str, scenarios: str) -> list[On]:
    ground = f"discard_estimates.{figure}"
    return [
        On(ground, _PART, _CHOSEN, f"basis = 'estimated' and {scenarios}"),
        On(
            ground,
            "fishery species region",
            _FIRST_YEARS,
            f"basis = 'back_calculated' and {scenarios}",
        ),
    ]


# A figure with no live animal of its own takes the mean mortality of the whole fishery's.
_BY_CONDITION = "(fishery, species) in (from by_condition)"
_PARTS = [
    *_estimated("discards", "true"),
    *_estimated("upper_95", "scenario <> 'base'"),
    On("research_catches", _PART, when="basis = 'observed'"),
    On("reports", _PART, when="basis = 'reported'"),
    On("unchecked", when="basis not in ('estimated', 'back_calculated', 'observed', 'reported')"),
    On("catches", "fishery species", f"fate = 'live' and {_WHOLE}", _BY_CONDITION),
]


def _scenario(name: str) -> Figures:
    parts = On("catch_scenarios.total_dead", "species region year", f"scenario = '{name}'")
    return {"species region year": [], _TOTALS: [parts]}


def _compared(figure: str, *methods: str) -> list[On]:
    return [On(f"discard_estimates.{figure}", f"{_CELL} pooling", f"method in {list(methods)}")]


# Sizes and fractions. A composition is scaled to its regions' discards, and one that borrows
# lengths rests on all of the year's.


def _composition(borrows: str, *figures: str) -> list[On]:
    grounds = {"measured": "true", "catches": _DISCARDED}
    grounds |= {f"discard_estimates.{figure}": _CHOSEN for figure in figures}
    return [
        *(On(ground, _PART, where, summed="region") for ground, where in grounds.items()),
        *(On(ground, "fishery species year", where, borrows) for ground, where in grounds.items()),
    ]


_SIZES = _composition("share_borrowed > 0", "discards")
# A stratum also borrows when its only sampling unit is left out.
_SIZE_ERRORS = _composition(f"share_borrowed > 0 or {_HAS_BY}", "discards", "all_years")
_FILLED_FRACTION = "pooling = 'filled' and share_other_years > 0"
# Grounds that are not matched by fate take in what was kept.
_FRACTION = [
    On("discard_estimates.discards", f"{_PART} pooling", "method = 'ratio'"),
    *_of_pool("catches", "fishery species region"),
    On("catches", _PART, when=_UNOBSERVED),
    On("catches", "fishery species region", "is_reference_year(year)", _FILLED_FRACTION),
    On("strata", _PART, when=_STRATIFIED, summed="region"),
]

# Indices. Beside the years that are shown, the figures of a whole fit can be solved for the rest.


def _of_index(kind: str, by: str = "") -> On:
    return On("index_parts", f"index_name {by}", f"kind = '{kind}'")


_INDEX = [_of_index("index")]
_FIT = [*_INDEX, _of_index("year")]

# Checks of files and of single rows, which find the same whichever region and year a trip is in,
# and checks of what has rows at all. Any other may have weighed a withheld figure.
_CHECKS_OF_FORM = """
    bad_lookups missing_hooks_column missing_columns longitudes_of_both_signs files_split total_rows
    too_many_rejected_rows unread_files empty_files assumed_encoding absent_columns bad_source_cells
    unused_bad_cells numbers_read_as_text codes_read_as_numbers query_rows_repeated
    empty_cells_unpivoted ambiguous_dates older_file_wins trip_ids_reused trips_partly_resent
    figures_replaced superseded_rows rejected_rows repeated_rows repeated_keys catch_rows_repeated
    empty_values unknown_gears unknown_areas unknown_regions unknown_species unknown_dispositions
    trips_written_two_ways trips_with_several_landings trips_in_two_years trips_not_screened
    no_trip_is_targeted catch_of_unknown_set sets_left_out years_without_effort never_observed
    years_without_observers no_reference_years reported_and_estimated missing_mortality_rates
    indices_not_fitted index_rows_left_out index_zeros_missing index_terms_dropped
    index_files_repeated index_terms_missing index_values_doubtful index_animals_unused
    index_years_missing index_interactions files_repeated rows_lost_in_join years_disagree
    effort_repeated built_in_codes unknown_sexes unweighed_discards lengths_exceed_catch
    lengths_without_catch"""
# These may rest on one vessel, however large the fleet.
_OBSERVER_EFFECTS = """
    check_name in ('observed_trips_differ', 'fishing_changes_when_observed')
    and (select has_effects from settings)"""

_RESEARCH = On("research_samples", _YEAR, summed="region")

RESTS_ON: Mapping[str, Figures] = {
    "fishing_effort": {
        "fishery region year effort_source": [],
        "effort": [On("efforts", _YEAR)],
        "research_effort": [_RESEARCH],
        # A figure that was given in the logbook's place says nothing of the logbook's own vessels.
        "logbook_effort": [
            On("efforts", _YEAR),
            _RESEARCH,
            On("unknown", when="effort_source <> 'logbook'"),
        ],
    },
    "logbook_summary": {
        "fishery exclusion_reason": [],
        "trips": [
            On("thin_filters", "fishery exclusion_reason"),
            On("fishing_effort.logbook_effort", "fishery", "region = 'combined'", "tells_effort"),
        ],
    },
    "observer_coverage": {
        "fishery region year": [],
        "observed_sets observed_effort": [On("samples", _YEAR)],
        "effort": [On("efforts", _YEAR)],
        "coverage": [On("samples", _YEAR), On("efforts", _YEAR)],
        "watched_effort": [On("samples", _YEAR), On("unwatched", _YEAR)],
        "watched_coverage": [On("samples", _YEAR), On("unwatched", _YEAR), On("efforts", _YEAR)],
    },
    "observer_strata": {
        "fishery species fate region pooling year": [],
        "n observed_effort": [On("samples", _YEAR)],
        "animals": [On("catches", _CELL)],
        "m log_mean log_variance": [On("catches", _CELL), On("positives", _CELL)],
        "positive_effort": [On("catches", _CELL), On("positive_efforts", _CELL)],
    },
    "discard_estimates": {
        "fishery species fate region method pooling year": [],
        "n trips": _SAMPLE,
        "observed": [On("catches", _CELL)],
        "m": _POSITIVES,
        "effort": _EFFORT,
        "rate set_sd rate_source bootstrap few_positive_sets dominant_set": _RATE,
        "standard_error cv": _ERROR,
        "rate_lower_95 rate_upper_95 interval_note": _BOUNDS,
        "discards": _DISCARDS,
        "lower_95 upper_95": [*_DISCARDS, *_BOUNDS],
        # No columns, but other relations rest on them.
        "true_total": _TRUE_TOTAL,
        "all_years": [On("catches", _SERIES, _ALL_YEARS)],
    },
    "method_comparison": {
        "fishery species fate region pooling year": [],
        "n": _compared("n", "ratio"),
        "m": _compared("m", "ratio"),
        "few_positive_sets dominant_set": _compared("rate", *_METHODS),
        "delta_lognormal_over_ratio": _compared("discards", "delta_lognormal", "ratio"),
        **{name: _compared("discards", name) for name in _METHODS},
        **{f"{name}_lower_95 {name}_upper_95": _compared("upper_95", name) for name in _METHODS},
    },
    "research_discards": {
        "fishery species fate region year": [],
        "observed_sets": [On("research_samples", _YEAR)],
        "discards": [On("research_catches", _CELL)],
    },
    "catch_scenarios": {
        "scenario species region fishery basis year": [],
        "mortality_rate": [on._replace(when=f"({on.when}) and {_BY_CONDITION}") for on in _PARTS],
        _TOTALS: _PARTS,
    },
    **{f"scenario_{name}": _scenario(name) for name in ("low", "base", "high")},
    "total_mortality": {
        "species region fishery year": [],
        "total_dead total_discards": [
            On("catch_scenarios.total_dead", _PART, "scenario = 'base'", summed="fishery")
        ],
        "standard_error cv log_se lower_95 upper_95 sampling_share mortality_share years_share "
        "interval_note discards_log_se": [
            On("catch_scenarios.total_dead", _PART, summed="fishery"),
            On("discard_estimates.true_total", _PART, _CHOSEN, summed="fishery"),
            On("raised", _PART, when=_AT_COUNT, summed="fishery"),
        ],
    },
    "discard_sizes": {
        "fishery species region year length_unit": [],
        "animals weight mean_length mean_weight trips_measured animals_measured "
        "share_borrowed": _SIZES,
        "bins_from bins_to bins_by": [*_SIZES, On("thin_bins", "species")],
        "mean_length_se mean_weight_se n_effective note": _SIZE_ERRORS,
        "animals_se weight_se": [*_SIZE_ERRORS, On("discard_estimates.true_total", _PART, _CHOSEN)],
    },
    "discard_lengths": {
        "fishery species region year": [],
        "sex length animals share": [On("discard_sizes.bins_by", _PART)],
        "standard_error": [On("discard_sizes.animals_se", _PART), On("thin_bins", "species")],
    },
    "discard_fractions": {
        "fishery species region year pooling": [],
        "discards kept fraction standard_error lower_95 upper_95 note": _FRACTION,
        "share_other_years": [*_FRACTION, On("samples", _YEAR)],
    },
    # The cells of stratum_estimates, and the plans made from them, are never public.
    "abundance_indices": {
        "index_name year": [],
        "n positives frequency nominal scaled_nominal probability positive_rate index "
        "standard_error scaled_index cv lower_95 upper_95 reason": [_of_index("year", "year")],
    },
    "index_status": {
        "index_name status unit selection family": [],
        "years_estimated binomial_terms lognormal_terms catch_terms": _INDEX,
        "n binomial_n binomial_aic lognormal_n lognormal_aic catch_n catch_aic dispersion "
        "power": _FIT,
    },
    "index_selection": {
        "index_name submodel step term": [],
        "stage decision test": _INDEX,
        "statistic df p_value unscaled_p_value deviance_change deviance_share n residual_df "
        "deviance minus_2_log_likelihood aic bic": _FIT,
    },
    # index_influence is left out: with a year's n, it gives the rows at each level of a factor.
    "index_variances": {"index_name submodel term": [], "variance": _FIT},
    # Where a vessel fished, and how long its animals were, are as confidential as how many it took.
    "index_squares": {
        "index_name": [],
        "latitude longitude nominal": [_of_index("square", "latitude longitude")],
    },
    "index_length_frequencies": {
        "index_name": [],
        "length_from length_to animals": [*_INDEX, _of_index("length", "length_from")],
    },
    "data_quality": {
        "check_name": [],
        "result what_to_do": [
            On("anything", when=f"check_name not in {_CHECKS_OF_FORM.split()}"),
            On("unchecked", when=_OBSERVER_EFFECTS),
        ],
    },
    # A hash would confirm a guess at a file's rows.
    "feed_files": {
        "feed": [],
        "sha256": [
            On(
                "single_rows",
                when="feed <> 'post_release_mortality' and not starts_with(file, 'lookups/')",
            )
        ],
    },
    "refreshes": {"refresh_id refreshed_at version format_version": []},
}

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
