"""The words with which `bycatch check` ends."""

import pytest

from bycatch.cli import main
from bycatch.commands.messages import describe_check
from bycatch.warehouse.check import CheckResult
from clean import LANDING, clean, logbook

FINE = "Nothing here would stop a refresh."


def test_a_check_that_loses_every_trip_does_not_reassure(tmp_path, capsys):
    clean(tmp_path, logbook=logbook(LANDING.replace(",L,", ",OTB,")))
    assert main(["check", str(tmp_path)]) == 0
    printed = capsys.readouterr().out
    assert printed.splitlines()[-1].startswith("Every logbook trip is lost")
    assert FINE not in printed


@pytest.mark.parametrize(
    ("kept", "results", "ending"),
    [
        ({"trawl": 5, None: 0}, ["note"], FINE),
        ({}, [], FINE),
        ({"trawl": 5}, ["warning", "note"], "wrong or missing. Deal with the warning above"),
        ({"trawl": 5, "pots": 0}, ["warning"] * 2, "of pots is lost"),
        ({None: 0}, [], "Every logbook trip is lost"),
    ],
)
def test_only_feeds_without_a_doubt_are_called_fine(kept, results, ending):
    trips = [{"fishery": name, "kept": n, "lost": 1, "reasons": {}} for name, n in kept.items()]
    finding = {"check_name": "a", "rows_affected": 1, "detail": "b", "what_to_do": "c"}
    quality = [finding | {"result": result} for result in results]
    lines = list(describe_check(CheckResult([], [], quality, trips)))
    assert ending in lines[-1]
    assert (FINE in "".join(lines)) == (ending == FINE)
