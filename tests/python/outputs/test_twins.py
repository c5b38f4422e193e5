"""Twin fleets give equal public outputs. Every relation and file that is written is compared."""

from unittest import mock

import pytest

import quick
from bycatch.database import OPTIONS
from bycatch.outputs.relations import write_relations
from bycatch.outputs.release import open_release
from bycatch.outputs.report import page, plotting
from bycatch.outputs.ss3.export import write_blocks
from bycatch.outputs.workbook.book import write_workbook
from bycatch.workspace import Workspace
from outputs import twins
from outputs.comparing import differences
from outputs.twins import STORIES, STRATA
from support import query, read_csv, write_files

slow = pytest.mark.slow

REFERENCE = "reference_years: [2017, 2019]\n"
# discard_estimates has every method and pooling at once, and the totals have the chosen ones.
SETTINGS = {
    "pooled": f"{STRATA}{REFERENCE}back_calculate_from: 2013\n",
    "annual": "method: ratio\npooling: annual\nexpand: unobserved\nsampling_unit: vessel\n",
    "filled": f"method: mean_ratio\npooling: filled\n{REFERENCE}{STRATA}",
    "stratified": f"method: ratio\npooling: stratified\nexpand: unobserved\n{STRATA}",
    "general": "preset: general\n",
    "partial": f"method: ratio\npooling: partial\nsampling_unit: vessel\n{STRATA}",
    "model": "method: model\nmodel: {family: delta_lognormal}\n",
}
YEARLY = {"one_kept", "one_released_in_poor_condition"}  # hidden in a pool
# A model of each fishery takes long, and these totals differ from the first in few ways.
FEW = ["one_observed", "one_killed", "one_ever_released", "one_fished_under_a_cleared_total"]
FEWER = {"annual": [*FEW, *sorted(YEARLY), "one_subsampled"], "filled": FEW, "model": FEW}
# The other formats are written from the relations that the CSV files hold, and nothing else.
EVERY_FORMAT = ("filled",)


def published(folder, name):
    """The region and year of each sum of a story's figure that the public export shows."""
    relation, column, equal = STORIES[name].figure
    return {
        (row["region"], None if row.get("pooling") == "pooled" else int(row["year"]))
        for row in read_csv(folder / f"output/public/csv/{relation}.csv")
        if row[column] and row.items() >= (equal | {"fishery": name}).items()
    }


def figures_of(charts):
    """In place of each picture, all that it is drawn from, which is quicker and more exact."""
    return (plotting.Image(repr(chart), 1, 1) for chart in charts)


def write_outputs(folder, every_format):
    with open_release(Workspace.at(folder), public=True) as release:
        write_relations(release, "csv")
        if every_format:
            write_relations(release, "parquet")
            write_workbook(release)
            write_blocks(release)
            with mock.patch.object(page, "draw_all", figures_of):
                page.write_report(release)


@mock.patch.dict(OPTIONS, threads=1)  # more only wait for each other on so few rows
def build_twins(folder, name):
    def build(side, fleets):
        has_index = name == "filled"
        made = twins.files(fleets, SETTINGS[name] + twins.INDEX * has_index)
        made |= twins.survey(is_twin=side == "other") if has_index else {}
        quick.refresh(write_files(folder / side, made))
        write_outputs(folder / side, name in EVERY_FORMAT)
        return folder / side

    fleets = {story: twins.fleet(story, 0) for story in FEWER.get(name, STORIES)}
    one = build("one", fleets)
    build("other", {story: twins.twin(of, published(one, story)) for story, of in fleets.items()})


@pytest.fixture(scope="module")
def pair(build_once):
    """`pair(name)` is the two workspaces under those settings, each with its public files."""

    def of(name):
        folder = build_once(f"twins-{name}", lambda to: build_twins(to, name))
        return folder / "one", folder / "other"

    return of


@pytest.mark.parametrize(
    "name", ["pooled", *(pytest.param(n, marks=slow) for n in [*SETTINGS][1:])]
)
def test_twins_give_equal_public_outputs(pair, name):
    one, other = (folder / "output" for folder in pair(name))
    assert list(differences(one, other)) == []
    if name in EVERY_FORMAT:
        assert {path.suffix for path in one.rglob("*.*")} >= {".html", ".xlsx", ".parquet", ".ss"}
    totals = read_csv(one / "public/csv/total_mortality.csv")
    for column in ("total_dead", "upper_95"):
        assert any(float(row[column] or 0) for row in totals)


@pytest.mark.parametrize(
    ("name", "stories"),
    [("pooled", STORIES.keys() - YEARLY), pytest.param("annual", YEARLY, marks=slow)],
)
def test_every_twin_differs_in_a_confidential_figure(pair, name, stories):
    sums = "select fishery, '{1}', round(sum(sqrt({0})), 6) as sum from {1} group by all"
    figures = [
        ("effort", "fishing_effort"),
        ("discards", "research_discards"),
        ("animals", "observer_strata"),
        ("discards", "stratum_estimates"),
        ("watched_effort", "observer_coverage"),
        ("cv", "discard_estimates"),
        ("mortality_rate", "catch_scenarios"),
        ("kept", "discard_fractions"),
        ("mean_length", "discard_sizes"),
    ]
    sql = " union all ".join(sums.format(*figure) for figure in figures)
    one, other = (query(of, sql) for of in pair(name))
    assert {row["fishery"] for row in one if row not in other} >= stories


def test_twins_differ_in_the_intervals_of_other_years_unless_those_are_withheld(pair):
    sql = "from total_mortality where fishery = 'one_observed' and year = 2019 order by all"
    one, other = (query(of, sql)[0] for of in pair("pooled"))
    assert one["total_dead"] == pytest.approx(other["total_dead"])
    assert one["cv"] != pytest.approx(other["cv"])


def test_where_one_vessel_subsampled_only_what_tells_the_raising_goes(pair):
    wanted = {"fishery": "one_subsampled", "species": "a", "fate": "dead", "pooling": "annual"}
    rows = read_csv(pair("pooled")[0] / "output/public/csv/method_comparison.csv")
    year = str(twins.fleet("one_subsampled", 0).thin.year)
    row = next(row for row in rows if row.items() >= (wanted | {"year": year}).items())
    shown = [
        bool(row[name]) for name in ("ratio", "delta_lognormal", "mean_ratio", "ratio_upper_95")
    ]
    assert shown == [True, True, False, False]


def test_the_twins_show_every_figure_that_can_be_public(pair):
    """So a new relation or column is compared on its values, and not on empty cells."""
    unshown = set()
    for path in (pair("pooled")[0] / "output/public/csv").glob("*.csv"):
        rows = read_csv(path)
        if not path.stem.startswith(("index_", "abundance_")):
            assert rows, path.stem
            columns = {name for row in rows for name in row.get("withheld_columns", "").split()}
            unshown |= {(path.stem, c) for c in columns if not any(row[c] for row in rows)}
    assert unshown <= {("discard_sizes", "note")}
