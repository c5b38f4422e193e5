"""Twin fleets give equal public outputs. Every relation and file that is written is compared."""

import pytest

import quick
from bycatch.outputs import write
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
    "filled": f"method: mean_ratio\npooling: filled\n{REFERENCE}",
    "stratified": f"method: ratio\npooling: stratified\nexpand: unobserved\n{STRATA}",
    "general": "preset: general\n",
    "partial": f"method: ratio\npooling: partial\nsampling_unit: vessel\n{STRATA}",
    "model": "method: model\nmodel: {family: delta_lognormal}\n",
}
YEARLY = {"one_kept", "one_released_in_poor_condition"}  # hidden in a pool
# A model of each fishery takes long, and these totals differ from the first in few ways.
FEW = ["one_observed", "one_killed", "one_ever_released", "one_fished_under_a_cleared_total"]
FEWER = {"annual": [*FEW, *sorted(YEARLY), "one_subsampled"], "filled": FEW, "model": FEW}


def published(folder, name):
    """The region and year of each sum of a story's figure that the public export shows."""
    relation, column, equal = STORIES[name].figure
    return {
        (row["region"], None if row.get("pooling") == "pooled" else int(row["year"]))
        for row in read_csv(folder / f"output/public/csv/{relation}.csv")
        if row[column] and row.items() >= (equal | {"fishery": name}).items()
    }


def build_twins(folder, settings, stories=STORIES, seed=0, index=False):
    def build(name, fleets):
        made = twins.files(fleets, settings + twins.INDEX * index)
        made |= twins.survey(is_twin=name == "other") if index else {}
        quick.refresh(write_files(folder / name, made))
        write.export(Workspace.at(folder / name), "csv", public=True)
        return folder / name

    fleets = {name: twins.fleet(name, seed) for name in stories}
    one = build("one", fleets)
    other = {name: twins.twin(fleet, published(one, name)) for name, fleet in fleets.items()}
    return one, build("other", other)


@pytest.fixture(scope="module")
def pair(build_once):
    """`pair(name)` is the two workspaces under those settings, each with its public CSV files."""

    def of(name):
        stories = FEWER.get(name, STORIES)
        folder = build_once(f"twins-{name}", lambda to: build_twins(to, SETTINGS[name], stories))
        return folder / "one", folder / "other"

    return of


@pytest.mark.parametrize(
    "name", ["pooled", *(pytest.param(n, marks=slow) for n in [*SETTINGS][1:])]
)
def test_twins_give_equal_public_relations(pair, name):
    one, other = (folder / "output/public/csv" for folder in pair(name))
    assert list(differences(one, other)) == []
    totals = read_csv(one / "total_mortality.csv")
    for column in ("total_dead", "upper_95"):
        assert any(float(row[column] or 0) for row in totals)


@pytest.mark.parametrize(
    ("name", "stories"),
    [("pooled", STORIES.keys() - YEARLY), pytest.param("annual", YEARLY, marks=slow)],
)
def test_every_twin_differs_in_a_confidential_figure(pair, name, stories):
    sql = "select fishery, round(sum(sqrt({})), 6) as sum from {} group by all"
    differing = set()
    for column, relation in [
        ("effort", "fishing_effort"),
        ("discards", "research_discards"),
        ("animals", "observer_strata"),
        ("discards", "stratum_estimates"),
        ("watched_effort", "observer_coverage"),
        ("cv", "discard_estimates"),
        ("mortality_rate", "catch_scenarios"),
        ("kept", "discard_fractions"),
        ("mean_length", "discard_sizes"),
    ]:
        one, other = (query(of, sql.format(column, relation)) for of in pair(name))
        differing |= {row["fishery"] for row in one if row not in other}
    assert differing >= stories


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


@slow
def test_twins_give_equal_files_in_every_format(tmp_path):
    stories = ["one_observed", "one_killed"]
    folders = build_twins(tmp_path, f"method: ratio\n{STRATA}", stories, seed=1, index=True)
    for workspace in map(Workspace.at, folders):
        write.report(workspace, public=True)
        for kind in write.FORMATS:
            write.export(workspace, kind, public=True)
    one, other = (folder / "output" for folder in folders)
    assert {path.suffix for path in one.rglob("*.*")} >= {".html", ".xlsx", ".parquet", ".ss"}
    assert list(differences(one, other)) == []
