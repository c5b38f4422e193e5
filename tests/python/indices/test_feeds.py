"""An index's feed and its `where`, without dbt."""

import subprocess
import sys

import pytest
import yaml

from bycatch.database import connect, scalar
from bycatch.errors import BycatchError
from bycatch.feeds.inputs import Inputs
from bycatch.feeds.load import load
from bycatch.warehouse.check import check
from bycatch.warehouse.evaluator import Evaluator
from bycatch.warehouse.statistics.index_fits import fit_indices
from bycatch.workspace import Workspace
from loading import raw
from small import ask
from support import write_files

SETS = """
    year,zone,Depth (m),floor,day,usable,hooks,sharks,pounds
    2020,01,9,10,2020-05-01,true,100,1,1.5
    2020,1,15,9,2020-11-01,false,100,0,0
    2021,31E5,100,100,2021-06-30,true,100,2,7
"""


def workspace(folder, files=None, **index):
    index = {"feed": "sets", "catch": "sharks", "effort": "hooks", **index}
    settings = {"bycatch.yml": yaml.safe_dump({"indices": {"one": index}})}
    return Workspace.at(write_files(folder, settings | (files or {"feeds/sets.csv": SETS})))


def side_by_side(folder, cases):
    """One workspace with an index for each case, which is the text of its own feed and settings.

    Indices that share a feed also share its columns' types, so a case does that only if it says so.
    """
    indices, files = {}, {}
    for number, (text, given) in enumerate(cases):
        name = f"case_{number:02}"
        index = indices[name] = {"feed": name, "catch": "sharks", "effort": "hooks", **given}
        if "animals" in index:
            index["animals"] = {"feed": name} | index["animals"]
        files[f"feeds/{index['feed']}/sets.csv"] = text
    return workspace(folder, files | {"bycatch.yml": yaml.safe_dump({"indices": indices})})


def loaded(place, sql):
    with connect() as connection:
        load(connection, Inputs.of(place), place.scratch, lambda _: None)
        assert scalar(connection, "select max(problem) from raw.indices") is None
        return [value for (value,) in connection.execute(sql).fetchall()]


LINES_PASSED = [
    ("depth_m < 15", [2]),
    ("depth_m < '15'", [2]),
    ('"Depth (m)" between 10 and 100', [3, 4]),
    ("depth_m > floor", [3]),
    ("depth_m in (9, 100.0) -- shallow or deep", [2, 4]),
    ("coalesce(depth_m, 0) * 2 >= 30", [3, 4]),
    ("zone = '01'", [2]),
    ("zone >= '31A'", [4]),
    ("zone not in ('01', '1')", [4]),
    ("lower(zone) like '%e%' or YEAR <> 2020", [4]),
    ("day >= '2020-06-01'", [3, 4]),
    ("month(day) between 5 and 9", [2, 4]),
    ("usable = true and source = 'sets'", [2, 4]),
    ("not usable", [3]),
]


def test_where_reads_each_column_as_it_is_used(tmp_path):
    place = side_by_side(tmp_path, [(SETS, {"where": where}) for where, _ in LINES_PASSED])
    passed = """select list(line order by line) filter (passes_filter) from raw.index_rows
        group by index_name order by index_name"""
    assert loaded(place, passed) == [lines for _, lines in LINES_PASSED]


REFUSED = [  # before any column is read
    ({"where": "depth_m <"}, "`where` is not valid SQL"),
    ({"where": "true; select 1"}, "single condition"),
    ({"where": "true, false"}, "single condition"),
    ({"where": "true from sets"}, "single condition"),
    ({"where": "true union select false"}, "single condition"),
    ({"where": "year in (select 2020)"}, "cannot have a subquery"),
    ({"where": "row_number() over () = 1"}, "cannot have a window"),
    ({"where": "read_text('sets.csv') = ''"}, "cannot use the function read_text"),
    ({"where": "random() < 0.5"}, "cannot use the function random"),
    ({"where": "day >= '06/01/2020'"}, "would order '06/01/2020' as text"),
    ({"where": "day between '1-Jun-20' and '9-Jun-20'"}, "would order '1-Jun-20' as text"),
]
PROBLEMS = [
    *((index | {"feed": "shared"}, message) for index, message in REFUSED),
    ({"where": "depth_m + 1"}, "must be true or false"),
    ({"where": "hooks = 'many'"}, "`where` cannot be evaluated"),
    (
        {"where": "useable = 'Y'"},
        "no column useable, which `where` names. Did you mean 'usable'",
    ),
    ({"where": "usable > 1"}, "needs numbers in usable"),
    ({"catch": "shark"}, "no column shark, which `catch` names"),
    ({"catch": ["depth_m", "Depth (m)"]}, "would count twice"),
    ({"factors": "quarter"}, "name a column of dates under `date`"),
    ({"random": "year:area"}, "no column area, which `random` names"),
    ({"date": "usable"}, "needs dates in usable"),
    ({"min_vessel_years": 4}, "needs a column vessel_id"),
    ({"animals": {"feed": "lengths", "key": "zone"}}, "there is no feeds/lengths.csv"),
    ({"animals": {"feed": "logbook", "key": "zone"}}, "a feed of the discard estimates"),
    (
        {"animals": {"key": "year", "length": "floor"}},
        "several have year 2020",
    ),
    (
        {
            "catch": "pounds",
            "animals": {"key": "zone", "length": "floor", "min_length": 10},
        },
        "the catch must be in numbers",
    ),
]


def test_settings_that_do_not_fit_the_feed_are_a_problem_of_that_index(tmp_path):
    place = side_by_side(tmp_path, [(SETS, index) for index, _ in PROBLEMS])
    problems, rows = raw(
        place.root, "select problem from raw.indices order by index_name", "from raw.index_rows"
    )
    assert rows == []
    for (index, message), (problem,) in zip(PROBLEMS, problems, strict=True):
        assert message in (problem or ""), index


def test_check_reports_a_problem_a_file_sent_twice_and_a_where_that_no_animal_passes(tmp_path):
    animals = {"key": "zone", "length": "floor", "min_length": 10, "where": "year = 1"}
    cases = [(SETS, {"effort": "hoks"}), (SETS, {}), (SETS, {"animals": animals})]
    place = side_by_side(tmp_path, cases)
    write_files(tmp_path, {"feeds/case_01/twice.csv": SETS})
    problem, no_animal, twice = sorted(row["detail"] for row in check(place).data_quality)
    assert problem.startswith("case_00: feeds/case_00 has no column hoks")
    assert twice == "feeds/case_01/sets.csv and feeds/case_01/twice.csv are the same"
    assert no_animal.startswith("case_02: no animal passes")


def test_values_that_look_like_mistakes_are_reported(tmp_path):
    sets = """
        id,trip,year,zone,area,depth,speed,lon,hooks,sharks,tuna
        1,a,2020,01,East,9,98,\N{MINUS SIGN}88.5,100,1,0
        2,b,2020,1,east,-9,99,88W,100,1,0
        3,b,2021,10,west,80,90,,100,2,0
        4,a,2022,10,west,999,95,-87,100,1,0
    """
    place = workspace(
        tmp_path,
        {"feeds/sets.csv": sets, "feeds/sets_rows.csv": "id,fork_length\n3,90\n4,\n4,\n"},
        factors=["zone", "area", "target"],
        covariates=["depth", "speed"],
        target={"catch": "tuna", "among": "sharks"},
        animals={"feed": "sets_rows", "key": "id", "min_length": 800},
    )
    findings = {row["check_name"]: row["detail"] for row in check(place).data_quality}
    assert set(findings["index_values_doubtful"].replace("one: ", "").split("; ")) == {
        "zone has the separate levels '01' and '1'",
        "area has the separate levels 'East' and 'east'",
        "depth is otherwise 9 to 80, so -9 may mean unknown",
        "depth is otherwise 9 to 80, so 999 may mean unknown",
        "longitude is unreadable, so the summaries lack it",
        "trip a recurs years apart, and `target` takes it for one trip",
        "every row has a catch: are the rows with none missing?",
        "every length is under `min_length`: are the units the same?",
        "more animals were measured than caught: does their `where` pick out the species?",
    }


SPELLINGS = [
    ("usable = 'Y'", ["Y.", "y"]),
    ("usable <> 'N' and source = 'sets'", ["n"]),
    ("usable in ('Y', 'y', 'Y.')", []),
    ("upper(left(usable, 1)) = 'Y'", []),
    ("usable = 'Y' and year = 2020", ["y"]),
]


def test_a_spelling_that_decides_where_is_reported(tmp_path):
    sets = "year,usable,hooks,sharks\n2020,Y,9,0\n2020,y,9,0\n2021,Y.,9,0\n2021,n,9,0\n"
    place = side_by_side(tmp_path, [(sets, {"where": where}) for where, _ in SPELLINGS])
    told = [
        (note[:7], note.split("'")[1]) for note in loaded(place, "select detail from raw.notes")
    ]
    assert told == [(f"case_{n:02}", v) for n, (_, values) in enumerate(SPELLINGS) for v in values]


def long_catch(header="species", names=("cod", "skate"), zeros=1, filled=False):
    """Twenty stations with cod, of which ten have skate."""
    lines = [f"year,station,{header},hooks,sharks"]
    for station in range(20):
        start = f"{2020 + station % 2},{station}"
        lines.append(f"{start},{names[0]},100,5")
        if station < 10 + zeros or filled:
            lines.append(f"{start},{names[1]},100,{2 if station < 10 else 0}")
    return "\n".join(lines)


def by_year(*catches):
    rows = (f"{2020 + i},100,{catch}" for i, year in enumerate(catches) for catch in year)
    return "\n".join(["year,hooks,sharks", *rows])


ABSENT_ZEROS = [
    (long_catch(), "species = 'skate'", "at least 9 of 20 sets have no row"),
    (long_catch(zeros=6), "species = 'skate'", "at least 4 of 20 sets have no row"),
    (long_catch("SPEC_CODE", (10, 44)), "spec_code = 44", "at least 9 of 20 sets"),
    (long_catch("art"), "art = 'skate'", "30 of the feed's 31 rows have a catch"),
    (long_catch(), None, "its 31 rows are of 2 species"),
    (by_year([1] * 9, [2, 0]), None, "only 1 of its 11 rows"),
    (by_year([1] * 20, [0, 0, 1] * 9), None, "2020 has no zero catch, though 67%"),
    (long_catch(filled=True), "species = 'skate'", None),
    (long_catch("art", filled=True), "art = 'skate'", None),
    (by_year([1] * 18 + [0, 0], [1] * 20), "year > 2000", None),
]


def test_absent_zeros_are_reported(tmp_path):
    place = side_by_side(tmp_path, [(sets, {"where": where}) for sets, where, _ in ABSENT_ZEROS])
    findings = ask(place.root, "select check_name, is_minor, detail from {int_feed_findings}")
    assert {finding[:2] for finding in findings} == {("index_zeros_missing", False)}
    for number, (_, _, expected) in enumerate(ABSENT_ZEROS):
        told = [detail for *_, detail in findings if detail.startswith(f"case_{number:02}: ")]
        assert [expected in detail for detail in told] == [True] if expected else not told, number
    (finding,) = check(place).data_quality
    assert (finding["check_name"], finding["result"]) == ("index_zeros_missing", "warning")


def index_of(place):
    with connect() as connection:
        load(connection, Inputs.of(place), place.scratch, lambda _: None)
        refs = map(Evaluator(connection).ref, ("stg_indices", "int_index_rows"))
        fits = fit_indices(connection, *(connection.sql(f"from {ref}") for ref in refs))
        return [value for (value,) in fits.filter("part = 'years'").select("index").fetchall()]


def test_an_empty_catch_may_mean_zero(tmp_path):
    files = {"feeds/sets.csv": by_year([2, 3, *[""] * 7, 0], [2, 3, 2, 3, *[0] * 6])}
    place = workspace(tmp_path, files, per=100, empty_catch="zero")
    assert index_of(place) == pytest.approx([0.4975, 1.0026], abs=5e-5)  # from R
    assert check(place).data_quality == []
    (finding,) = check(workspace(tmp_path, files)).data_quality
    assert "empty_catch: zero" in finding["what_to_do"]


def test_a_file_without_the_catch_column_is_not_all_zeros(tmp_path):
    files = {"feeds/sets/a.csv": by_year([""]), "feeds/sets/b.csv": "year,hooks\n2021,9\n"}
    place = workspace(tmp_path, files, empty_catch="zero")
    assert loaded(place, "select catches[1] from raw.index_rows order by year") == [0, None]


def test_without_effort_each_row_has_1(tmp_path):
    assert loaded(workspace(tmp_path, effort=None), "select effort from raw.index_rows") == [1] * 3


@pytest.mark.parametrize(("year", "catch"), [("yy", "n"), ("year", "sharks"), ("YY", "sharks")])
def test_a_renamed_column_answers_to_both_names(tmp_path, year, catch):
    index = {"feed": "sets", "catch": catch, "where": f"{year} >= 2020 and n + sharks < 9"}
    settings = {"columns": {"sets": {"year": "yy", "sharks": "N"}}, "indices": {"one": index}}
    files = {"bycatch.yml": yaml.safe_dump(settings), "feeds/sets.csv": "yy,N\n2019,1\n2020,2\n"}
    sql = "select (year, catches[1]) from raw.index_rows where passes_filter"
    assert loaded(workspace(tmp_path, files), sql) == [(2020, 2)]


def test_bad_rows_count_against_max_rejected_share(tmp_path):
    place = workspace(tmp_path, {"feeds/sets.csv": SETS.replace("100,2,7", "100,-2,7")})
    with pytest.raises(BycatchError, match=r"(?s)1 of 3 rows.*line 4: sharks '-2' is negative"):
        check(place)


def test_surveys_may_differ_in_form(tmp_path):
    files = {
        "feeds/sets/a.csv": "Survey A\nSource:,NMFS,,\nYear:,2020,,\n"
        "year,depth,hooks,sharks\n2020,1.5,100,1\n",
        "feeds/sets/b.csv": "SHARKS;Hooks;Depth;Year;source\n2;50;2,5;2021;state\n",
    }
    place = workspace(tmp_path, files, covariates="depth")
    sql = "select (source, year, catches[1], covariates['depth']) from raw.index_rows order by 1"
    assert loaded(place, sql) == [("a", 2020, 1, 1.5), ("state", 2021, 2, 2.5)]


def test_the_feed_counts_in_the_fingerprint(tmp_path):
    before = Inputs.of(workspace(tmp_path)).fingerprint
    changed = workspace(tmp_path, {"feeds/sets.csv": SETS.replace("100,2,7", "100,3,7")})
    assert Inputs.of(changed).fingerprint != before


def test_an_unforeseen_error_fails_only_its_index(monkeypatch):
    def stumble(*_):
        raise KeyError("area")

    monkeypatch.setattr("bycatch.indices.standardise.standardise", stumble)
    settings = '{"feed": "sets", "catch": "sharks", "effort": "hooks"}'
    with connect() as session:
        indices = session.sql(f"select 'one' index_name, '{settings}' settings, null problem")
        rows = session.sql(
            "select 'one' index_name, null exclusion_reason, 1 row_id, 1 as year, 1 cpue, 1 effort"
        )
        fitted = fit_indices(session, indices, rows).select("part, reason").fetchall()
    assert fitted == [("failure", "the fit failed: KeyError('area')")]


def test_without_indices_the_fitters_are_not_imported():
    script = """if True:
        import sys, duckdb
        import bycatch.warehouse.build
        from bycatch.warehouse.statistics.index_fits import fit_indices
        session = duckdb.connect()
        nothing = session.sql("select '' as index_name, '' as settings, '' as problem limit 0")
        assert fit_indices(session, nothing, nothing).fetchall() == []
        assert not {"scipy", "threadpoolctl"} & set(sys.modules)
    """
    subprocess.run([sys.executable, "-c", script], check=True)
