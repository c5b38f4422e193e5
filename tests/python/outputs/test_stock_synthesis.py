import math
import re

import pytest

from bycatch.outputs.files import new_folder
from outputs.ss3_reader import catches, observations, read_all
from support import query, write_files


def test_catch_is_total_dead_in_thousands(demo, written):
    folder = written(demo, "export --format ss3") / "ss3"
    series = query(demo, "select distinct species, region, scenario from catch_scenarios")
    assert len(series) == len(list(folder.glob("catch-*.ss"))) == 18
    for species, region, scenario in map(dict.values, series):
        sql = f"from scenario_{scenario} where species = ? and region = ? order by year"
        path = folder / f"catch-{species}-{region}-{scenario}.ss"
        assert catches(path) == [
            pytest.approx([row["year"], 1, 1, row["total_dead"] / 1000, 0.01], rel=1e-9)
            for row in query(demo, sql, species, region)
        ]
        assert "Reconstructed" in path.read_text("utf-8")
        assert "For fleets of type 1" in path.read_text("utf-8")


@pytest.mark.parametrize("workspace", ["demo", "simulated"])
def test_every_file_can_be_read_number_by_number(workspace, request, written):
    files = read_all(written(request.getfixturevalue(workspace), "export --format ss3") / "ss3")
    assert {name.partition("-")[0] for name in files} >= {"catch", "fleets", "discards"}


def test_an_index_has_errors_on_the_log_scale(simulated, written):
    name = "simulated_sandbar_logbook"
    rows = query(simulated, "from abundance_indices where index_name = ? order by year", name)
    assert observations(written(simulated, "export --format ss3") / f"ss3/index-{name}.ss") == [
        # The bounds are the index ×/÷ exp(2 se_log).
        pytest.approx(
            [r["year"], 7, 1, r["scaled_index"], math.log(r["upper_95"] / r["lower_95"]) / 4]
        )
        for r in rows
    ]


def test_names_stay_in_comments_and_a_year_without_an_index_is_left_out(
    run, tmp_path, only_indices
):
    assert "No block for the index mistyped" in run(only_indices, "export --format ss3").out
    paths = list(tmp_path.rglob("index-*.ss"))
    assert [path.parent for path in paths] == [tmp_path / "output/ss3"] * 4
    for path in paths:
        assert [row[0] for row in observations(path)] == [2014, 2015, 2016, 2017, 2018]
        assert "# Left out, 2019" in path.read_text("utf-8")


def test_a_null_total_is_refused_with_its_cause_and_its_earlier_block_goes(run, tmp_path, awkward):
    folder = tmp_path / "output/ss3"
    with new_folder(folder) as earlier:
        (earlier / "catch-bull-gulf_of_mexico-base.ss").touch()
    message = run(awkward, "export --format ss3", status=1).err
    assert "bull, gulf_of_mexico, 2015-2018: bottom_longline has live discards and no" in message
    assert {path.name for path in folder.glob("catch-bull-*-base.ss")} == {
        "catch-bull-atlantic-base.ss"
    }
    assert list(folder.glob("index-*.ss"))


def test_an_export_with_no_block_leaves_none_of_an_earlier_one(run, tmp_path, demo):
    with new_folder(tmp_path / "output/public/ss3") as earlier:
        (earlier / "catch-bull-atlantic-base-public.ss").touch()
    message = run(demo, "export --format ss3 --public", status=1).err
    assert "Nothing was written" in message
    assert "scalloped_hammerhead, combined: 2008, 2014 withheld (fewer than three" in message
    assert not list(tmp_path.rglob("*.ss"))


def test_a_public_series_with_a_withheld_year_has_no_block(run, tmp_path, simulated):
    printed = run(simulated, "export --format ss3 --public").out
    assert "scalloped_hammerhead, atlantic: 2012-2021 withheld (vessels unknown)" in printed
    assert {path.name for path in tmp_path.glob("output/public/ss3/catch*")} == {
        f"catch-scalloped_hammerhead-gulf_of_mexico-{scenario}-public.ss"
        for scenario in ("low", "base", "high")
    }


def test_the_lists_have_every_fishery_and_index_and_one_end(simulated, written):
    folder = written(simulated, "export --format ss3") / "ss3"
    sql = """select year, fishery, sum(total_dead) as dead from catch_scenarios
             where (scenario, species, region) = ('high', 'scalloped_hammerhead', 'combined')
             group by all order by fishery, year"""
    names = query(simulated, "select distinct fishery from catch_scenarios order by all")
    fleets = {row["fishery"]: number for number, row in enumerate(names, start=1)}
    assert len(fleets) > 1
    assert catches(folder / "fleets-scalloped_hammerhead-combined-high.ss") == [
        pytest.approx([row["year"], 1, fleets[row["fishery"]], row["dead"] / 1000, 0.01])
        for row in query(simulated, sql)
    ]
    assert observations(folder / "indices.ss") == [
        [*row[:2], fleet, *row[3:]]
        for fleet, path in enumerate(sorted(folder.glob("index-*.ss")), start=len(fleets) + 1)
        for row in observations(path)
    ]


def test_fleets_take_the_users_numbers_without_a_refresh(run, tmp_path, simulated):
    def export(fleets, status=0):
        write_files(tmp_path, {"bycatch.yml": f"ss3: {{fleets: {{{fleets}}}}}"})
        return run(simulated, "export --format ss3", status).err

    export("gillnet: 3, simulated_sandbar_logbook: 2")
    text = "".join(path.read_text("utf-8") for path in tmp_path.glob("output/ss3/*.ss"))
    for line in ("3 is gillnet", "2 is simulated_sandbar_logbook", "1 is pelagic_longline"):
        assert f"# Fleet {line}.\n" in text
    assert observations(tmp_path / "output/ss3/indices.ss")[0][2] == 2
    assert "Did you mean 'gillnet'?" in export("gilnet: 1", status=2)
    same = "simulated_sandbar_logbook: 4, simulated_hammerhead_survey: 4"
    assert "one index for a fleet" in export(same, status=2)


def test_a_fleet_list_gives_the_log_scale_error_in_comments(demo, written):
    path = written(demo, "export --format ss3") / "ss3/fleets-great_hammerhead-atlantic-base.ss"
    errors = dict(re.findall(r"(?m)^# year (\d+) fleet 1 se_log (.+)", path.read_text("utf-8")))
    sql = """select log_se from total_mortality
             where (species, region, fishery) = ('great_hammerhead', 'atlantic', 'all')
                 and year = 2015"""
    (row,) = query(demo, sql)
    assert float(errors["2015"]) == pytest.approx(row["log_se"], rel=1e-5)
    assert (len(errors), errors["1985"]) == (39, "none")  # a back-calculated year
