"""No linear combination of what `--public` shows isolates fewer than three vessels."""

import pytest

import quick
from bycatch.outputs.release import WITHHELD, grouped, is_known, open_release
from bycatch.workspace import Workspace
from outputs.fleets import Set, files, fleet
from outputs.leaks import STRATA, SUMS, search
from support import write_files

pytestmark = pytest.mark.slow

SEEDS = range(10)
SETTINGS = {
    "pooled": f"method: ratio\n{STRATA}",
    "stratified": f"method: ratio\npooling: stratified\nexpand: unobserved\n{STRATA}",
}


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


def with_august(sets, *programs):
    """The first vessel's rows of these programs are in a quarter of their own."""
    return [s._replace(month=8) if s.vessel == 1 and s.program in programs else s for s in sets]


EVEN = few_sets(A, A, A, A)
LATER = [s._replace(number=100 + s.number, month=8, effort=s.effort + 1) for s in EVEN]
CASES |= {
    "one_vessel_observed_late": with_august(EVEN, "commercial"),
    "one_vessel_fished_late": with_august(EVEN, "unobserved"),
    "all_fished_late": EVEN + LATER,
    "one_unobserved_late": EVEN + [s for s in LATER if s.vessel == 1 or s.program == "commercial"],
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
    estimates = [row for seed in SEEDS for row in published[f"seed_{seed}"]["discard_estimates"]]
    shown = [row for row in estimates if is_known(row["discards"]) and row["discards"]]
    assert {row["rate_source"] for row in shown} >= {"ladder", "own_year", "all_years"}


@pytest.mark.parametrize(
    ("case", "measures"),
    [
        ("one_mixed_set", {"logs", "dead sets", "effort"}),
        ("three_mixed_sets", set()),
        ("one_set_of_b_alone", {"dead sets", "effort"}),
        ("one_set_without_live", {"effort"}),
        ("one_vessel", {"sets", "dead sets", "effort", "animals", "logs"}),
        ("one_vessel_observed_late", {"animals", "logs", "effort"}),
        ("one_vessel_fished_late", set()),  # both quarters have one pool, and so are one block
        ("all_fished_late", set()),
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


@pytest.mark.parametrize(
    ("case", "is_shown"),
    [
        ("one_vessel_observed_late", False),
        ("one_vessel_fished_late", True),
        ("all_fished_late", True),
        ("one_unobserved_late", False),
    ],
)
def test_a_stratified_total_is_shown_unless_a_cell_is_thin(releases, case, is_shown):
    rows = grouped(releases("stratified")[1][case]["total_mortality"], "species")["a"]
    assert {is_known(row[key]) for row in rows for key in ("total_dead", "cv")} == {is_shown}
