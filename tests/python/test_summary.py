"""The totals that lead a refresh's summary."""

import json

import pytest

import quick
from bycatch.cli import main
from bycatch.commands.messages import describe_refresh
from bycatch.warehouse.summary import Summary
from small import small
from support import query


def printed(totals, unit):
    figures = ("total_dead", "lower_95", "upper_95", "low", "high")
    rows = [
        {"species": f"s{number}", "year": 2020, "cv": 0.2} | dict.fromkeys(figures, total)
        for number, total in enumerate(totals)
    ]
    summary = Summary(
        "refreshed", "w", 1, [], [], [], 0, [], [], total_mortality=rows, catch_unit=unit
    )
    return "\n".join(describe_refresh(summary))


@pytest.mark.parametrize(
    ("total", "unit", "shown"),
    [(1234.4, "animals", "1,234"), (0.0123, "t", "0.012"), (45.6, "kg", "46"), (None, "t", "NULL")],
)
def test_totals_are_shown_in_their_unit(total, unit, shown):
    lines = printed([total], unit).splitlines()
    assert lines[0].startswith(f"Total dead in {unit},")
    assert lines[4].split() == ["s0", "2020", shown, shown, shown, "0.20", shown, shown]
    assert lines[6].startswith("NULL is unknown") == (total is None)


def test_species_in_several_units_are_each_shown_in_their_own():
    figures = dict.fromkeys(("lower_95", "upper_95", "cv", "low", "high"))
    rows = [
        {"species": species, "year": 2020, "total_dead": total, "catch_unit": unit} | figures
        for species, total, unit in (("gannet", 75.0, "animals"), ("dab", 0.25, "t"))
    ]
    summary = Summary("refreshed", "w", 1, [], [], [], 0, [], [], total_mortality=rows)
    lines = "\n".join(describe_refresh(summary)).splitlines()
    assert lines[0].startswith("Total dead in each species' unit,")
    assert [line.split()[2::6] for line in lines[4:6]] == [["75.00", "animals"], ["0.25", "t"]]


def test_many_species_are_cut_short():
    text = printed([5.0] * 40, "animals")
    assert (text.count(" 2020 "), "28 more species" in text) == (12, True)


def test_the_json_starts_with_the_totals_even_if_nothing_changed(tmp_path, capsys):
    quick.refresh(small(tmp_path))
    assert main(["refresh", str(tmp_path), "--json"]) == 0
    outcome = json.loads(capsys.readouterr().out)
    assert list(outcome)[:3] == ["status", "total_mortality", "catch_unit"]
    base = query(tmp_path, "from scenario_base where region = 'combined'")
    ours, theirs = (
        {(row["species"], row["year"]): row["total_dead"] for row in rows}
        for rows in (outcome["total_mortality"], base)
    )
    assert ours == pytest.approx(theirs)
