"""A refresh that builds only what changed must publish what a full one does."""

import os
import random
import shutil
import time
from unittest import mock

import pytest

import quick
from bycatch.database import connect, scalar
from bycatch.errors import BycatchError
from bycatch.sources import cells
from bycatch.warehouse.selection import changes
from clean import DEAD, KEPT, LANDING, TRIPS, catch, logbook
from edits import EDITS, change_their_project, differences, start
from support import query, write_files

BUILD = quick._WithoutDbt.build


@pytest.fixture(scope="module")
def built(build_once):
    return build_once("partial", lambda folder: quick.refresh(start(folder)))


def refresh(folder, **options):
    """Refresh, and give the models that were built and the files that were read."""
    with (
        mock.patch.object(quick._WithoutDbt, "build", autospec=True, side_effect=BUILD) as build,
        mock.patch.object(cells, "_copy", side_effect=cells._copy) as copy,
    ):
        quick.refresh(folder, accept=True, **options)
    models = build.call_args.args[1].models if build.called else []
    return set(models), {call.args[1].name for call in copy.call_args_list}


def until_dbt(folder):
    """Load the feeds, and give the models that would be built and the catch's rows."""

    def stop(self, selection, *_):
        with connect(self.folder / "warehouse.duckdb") as connection:
            rows = scalar(connection, "select count(*) from raw.observer_catch")
        raise InterruptedError(selection.models, rows)

    with (
        mock.patch.object(quick._WithoutDbt, "build", stop),
        pytest.raises(InterruptedError) as end,
    ):
        quick.refresh(folder)
    return end.value.args


@pytest.mark.slow
def test_after_any_edits_a_partial_refresh_equals_a_full_one(built, tmp_path):
    """benchmarks/kills.py runs longer sequences, through dbt and with the analysts' project."""
    ours = shutil.copytree(built, tmp_path / "ours")
    rng = random.Random(1)
    edits = [edit for edit in rng.sample(EDITS, len(EDITS)) if edit is not change_their_project]
    for step in range(2):
        for pair in zip(edits[step::4], edits[step + 2 :: 4], strict=True):
            for edit in pair:
                edit(ours, rng)
            refresh(ours)
        full = shutil.copytree(ours, tmp_path / f"full{step}")
        refresh(full, force=True)
        assert differences(ours, full) == []


def test_only_what_lies_downstream_of_a_change_is_done_again(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    heavy = {"int_trip_reports", "int_set_discards", "pool_rates", "total_mortality", "index_fits"}
    heavy |= {"int_feed_findings"}
    mortality = "feeds/post_release_mortality.csv"
    for name, old, new, expected in [
        (mortality, "0.5", "0.4", {"total_mortality"}),
        ("feeds/observer_catch.csv", ",2\n", ",3\n", heavy - {"int_trip_reports", "index_fits"}),
        ("feeds/logbook/2020.csv", ",10,", ",11,", heavy - {"int_set_discards", "index_fits"}),
    ]:
        write_files(folder, {name: (folder / name).read_text().replace(old, new, 1)})
        models, files = refresh(folder)
        assert (models & heavy, files) == (expected, {name})
    assert {"scenario_base", "fishing_effort"} <= set(differences(folder, built))


def test_a_rejected_row_is_read_again_although_its_line_and_reason_stay(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    for row in ("bull,L,half", "tiger,L,half"):
        write_files(folder, {"feeds/post_release_mortality.csv": f"species,fishery,rate\n{row}"})
        refresh(folder)
        assert query(folder, "select row_text from rejected_rows") == [{"row_text": row}]


def test_the_text_of_rejected_rows_is_stored_as_text_although_there_are_none(built):
    assert query(built, "from rejected_rows") == []
    described = query(built, "select column_type from (describe statistics.rejected_text)")
    assert [row["column_type"] for row in described] == ["INTEGER", "BIGINT", "VARCHAR"]


def test_dbt_starts_early_only_if_a_file_is_newer_than_the_warehouse(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    for touched, starts in (("warehouse.duckdb", 0), ("feeds/logbook/2020.csv", 1)):
        os.utime(folder / touched, (time.time() + starts + 1,) * 2)
        with mock.patch.object(quick._WithoutDbt, "start") as start:
            assert quick.refresh(folder).status == "unchanged"
        assert start.call_count == starts


def test_a_setting_rebuilds_only_the_models_that_read_it(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    heavy = {"stg_code_uses", "int_set_discards", "pool_rates", "sum_errors", "coverage_needs"}
    heavy |= {"int_vessel_findings", "observer_effects"}
    for setting, expected in [
        ("note: New", set()),
        ("observer_effects: true", {"observer_effects"}),
        ("target_cv: 0.01", {"coverage_needs"}),
        ("method: ratio\npooling: annual", {"sum_errors"}),
    ]:
        with (folder / "bycatch.yml").open("a") as settings:
            settings.write(setting + "\n")
        assert refresh(folder)[0] & heavy == expected
    full = shutil.copytree(folder, tmp_path / "full")
    refresh(full, force=True)
    assert differences(folder, full) == []


def test_a_repeated_key_publishes_nothing(built, tmp_path):
    def build_twice(self, *arguments):
        failure = BUILD(self, *arguments)
        with connect(self.folder / "warehouse.duckdb") as connection:
            connection.execute("insert into coverage_needs from coverage_needs limit 1")
        return failure

    folder = shutil.copytree(built, tmp_path / "copy")
    with (folder / "bycatch.yml").open("a") as settings:
        settings.write("target_cv: 0.1\n")
    with (
        mock.patch.object(quick._WithoutDbt, "build", build_twice),
        pytest.raises(BycatchError, match="coverage_needs: a key is repeated"),
    ):
        quick.refresh(folder)
    assert differences(folder, built) == []


def test_a_feature_that_stays_unused_is_not_built_again_until_it_is_used(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    settings, mortality = folder / "bycatch.yml", folder / "feeds/post_release_mortality.csv"
    plain, features = settings.read_text(), {"discard_models", "model_fits", "stratum_estimates"}
    mortality.write_text(mortality.read_text().replace("0.5", "0.4"))
    assert refresh(folder)[0].isdisjoint({*features, "discard_estimates"})
    without = shutil.copytree(folder, tmp_path / "without")

    settings.write_text(plain + "strata: {}\nmodel: {family: negative_binomial, terms: [year]}\n")
    assert features <= refresh(folder)[0]
    assert {"model_fits", "stratum_estimates"} <= set(differences(folder, without))
    settings.write_text(plain)
    refresh(folder)
    assert differences(folder, without) == []


def test_a_damaged_cache_or_an_edited_warehouse_costs_only_time(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    stored = sorted((folder / ".bycatch" / "cache").iterdir())
    for path in stored[::2]:
        content = bytearray(path.read_bytes())
        content[len(content) // 2] ^= 1
        path.write_bytes(content)
    (folder / ".bycatch" / "cache" / "rows-of-a-removed-file.parquet").touch()
    with connect(folder / "warehouse.duckdb") as connection:
        connection.execute("update intermediate.int_set_discards set animals = 99")
    with (folder / "bycatch.yml").open("a") as settings:
        settings.write("note: new\n")
    assert "int_set_discards" in refresh(folder)[0]
    assert differences(folder, built) == []
    assert not list(folder.glob(".bycatch/cache/rows-of*"))


@pytest.mark.parametrize("ending", [BycatchError, KeyboardInterrupt, "killed"])
def test_a_file_that_changed_as_it_was_read_is_not_remembered(built, tmp_path, ending):
    """A nightly export writes the same rows again, and is caught half way."""
    folder = shutil.copytree(built, tmp_path / "copy")
    path = folder / "feeds/observer_catch.csv"
    whole = catch(KEPT, DEAD.replace("dead,2", "dead,3"))
    path.write_text(whole)

    def cut_short(step):
        if step == "Loading feeds/logbook":
            path.write_text(whole[: whole.index("2020-4")])
        elif step == "Starting dbt":
            path.write_text(whole)
            if ending == "killed":
                shutil.copytree(folder, tmp_path / "killed")
            if ending is not BycatchError:
                raise KeyboardInterrupt

    with pytest.raises((BycatchError, KeyboardInterrupt)):
        quick.refresh(folder, progress=cut_short)
    folder = tmp_path / "killed" if ending == "killed" else folder
    assert until_dbt(folder)[1] == 2 * len(TRIPS)


def test_the_rows_of_a_file_that_was_never_published_go_with_it(built, tmp_path):
    def is_cached(text):
        return any(text in path.read_bytes() for path in folder.glob(".bycatch/cache/*"))

    folder = shutil.copytree(built, tmp_path / "copy")
    stored = sorted(folder.glob(".bycatch/cache/*"))
    assert quick.refresh(folder).status == "unchanged"
    assert sorted(folder.glob(".bycatch/cache/*")) == stored

    secret = logbook(LANDING.replace("{vessel}", "Secret"), trips=[(2021, 1)])
    write_files(folder, {"feeds/logbook/2021.csv": secret})
    failing = mock.patch.object(quick._WithoutDbt, "build", return_value=BycatchError())
    with failing, pytest.raises(BycatchError):
        quick.refresh(folder)
    assert is_cached(b"Secret")
    (folder / "feeds/logbook/2021.csv").unlink()
    assert quick.refresh(folder).status == "unchanged"
    assert not is_cached(b"Secret")


def test_nothing_that_other_libraries_built_is_kept(built, tmp_path):
    folder = shutil.copytree(built, tmp_path / "copy")
    with (folder / "bycatch.yml").open("a") as settings:
        settings.write("note: new\n")
    with mock.patch("bycatch.warehouse.build._libraries", return_value=["999"]):
        assert "pool_rates" in until_dbt(folder)[0]


def test_gates_are_stored_and_only_the_tables_of_changes_read_the_history():
    """A refresh in which only the history is new empties those tables, and builds nothing."""
    models, late = quick.graph().models, set()
    assert all(node.is_stored for node in models.values() if node.is_gate)
    for name, node in models.items():
        if any(parent in late or parent.startswith("history.") for parent in node.parents):
            late.add(name)
    tables = {name for name in late if quick.outline()[name]["materialized"] == "table"}
    assert tables == set(changes._WHAT_MOVED)
