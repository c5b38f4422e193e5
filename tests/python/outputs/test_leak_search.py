"""No linear combination of what `--public` shows isolates fewer than three vessels."""

import pytest

import quick
from bycatch.outputs.confidentiality.policy import COLUMNS
from bycatch.outputs.release import WITHHELD, grouped, is_known, open_release
from bycatch.workspace import Workspace
from outputs.fleets import Set, files, fleet
from outputs.leaks import SUMS, search
from support import write_files

SEEDS = range(12)
SETTINGS = {"pooled": "method: ratio"}


def few_sets(*catches, vessel=None, region="gulf_of_mexico"):
    """Each vessel has a set with the given catch, two without, and effort that nobody observed."""
    sets = []
    for number, catch in enumerate(catches, start=1):
        for program, has in [("commercial", catch), *[("commercial", {})] * 2, ("unobserved", {})]:
            effort = 500 + 7 * len(sets)
            sets.append(Set(len(sets), vessel or number, region, 2019, program, effort, has))
    return sets


A, B = {("a", "dead"): 2}, {("b", "dead"): 3}
CASES = {
    "one_mixed_set": few_sets(A, A, A, B, B, B, A | B),
    "three_mixed_sets": few_sets(A, A, A, B, B, B, A | B, A | B, A | B),
    "one_set_of_b_alone": few_sets(A, A, A, B, A | B, A | B, A | B),
    "one_set_without_live": few_sets(*[A | {("a", "live"): 1}] * 3, A),
    "one_vessel": few_sets(A, A, A, A, A, A, vessel=1),
}
FLEETS = CASES | {f"seed_{seed}": fleet(seed) for seed in SEEDS}


@pytest.fixture(scope="module")
def releases(build_once):
    """`releases(name, public)` gives the settings, and each fleet's rows of each relation."""
    read = {}

    def of(name, public=True):
        if (name, public) not in read:
            made = files(FLEETS, SETTINGS[name])
            folder = build_once(f"fleets-{name}", lambda to: quick.refresh(write_files(to, made)))
            with open_release(Workspace.at(folder), public) as release:
                rows = {one: grouped(release.rows(one), "fishery") for one in SUMS}
            of_fleets = {fleet: {one: rows[one].get(fleet, []) for one in SUMS} for fleet in FLEETS}
            read[name, public] = release.settings, of_fleets
        return read[name, public]

    return of


@pytest.mark.parametrize("name", SETTINGS)
def test_nothing_is_isolated(releases, name):
    settings, published = releases(name)
    leaks = {fleet: search(sets, published[fleet], settings) for fleet, sets in FLEETS.items()}
    assert {fleet: found for fleet, found in leaks.items() if found} == {}
    for relation, columns in SUMS.items():
        for column in columns:
            values = [row[column] for seed in SEEDS for row in published[f"seed_{seed}"][relation]]
            assert WITHHELD in values
            assert any(is_known(value) and value for value in values), (relation, column)


@pytest.mark.parametrize(
    ("case", "measures"),
    [
        ("one_mixed_set", {"logs", "dead sets", "effort"}),
        ("three_mixed_sets", set()),
        ("one_set_of_b_alone", {"dead sets", "effort"}),
        ("one_set_without_live", {"effort"}),
        ("one_vessel", {"sets", "dead sets", "effort", "animals", "logs"}),
    ],
)
def test_the_search_finds_what_the_whole_warehouse_gives_away(releases, case, measures):
    settings, whole = releases("pooled", public=False)
    assert {measure for measure, _ in search(CASES[case], whole[case], settings)} == measures


@pytest.mark.parametrize(
    ("case", "species", "shown"),
    [
        ("one_mixed_set", "a", {"m": 4, "animals": 8}),
        ("one_mixed_set", "ab", {"m": WITHHELD, "log_mean": WITHHELD, "n": 21}),
        ("three_mixed_sets", "ab", {"m": 9, "animals": 30}),
        ("one_set_of_b_alone", "ab", {"m": WITHHELD, "animals": 24}),
        ("one_vessel", "a", {"n": WITHHELD, "animals": WITHHELD}),
    ],
)
def test_no_more_goes_than_must(releases, case, species, shown):
    rows = releases("pooled")[1][case]["observer_strata"]
    for row in grouped(rows, "species", "fate")[species, "dead"]:
        assert {column: row[column] for column in shown} == shown


def test_a_relation_with_figures_is_searched_or_repeats_one_that_is():
    repeats = {"method_comparison", "scenario_low", "scenario_base", "scenario_high"}
    apart = {"logbook_summary", "feed_files", "data_quality", "refreshes"}
    assert {name for name in COLUMNS if "ind" not in name} == SUMS.keys() | repeats | apart
