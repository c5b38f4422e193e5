import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

SCRIPT = str(Path(__file__).parents[3] / "benchmarks" / "coverage.py")
coverage = runpy.run_path(SCRIPT)


def test_ratio_holds_the_truth_in_every_simulated_fleet():
    for fleet in coverage["simulated_fleets"](np.random.default_rng(1)):
        result = coverage["study"](fleet, draws=2000, seed=2).set_index("method").loc["ratio"]
        assert 0.93 <= result["coverage"] <= 0.98, fleet.name
        assert abs(result["bias"]) < 0.03, fleet.name


def test_a_draw_takes_whole_trips():
    # Set rates are 0, 2 and 1/4 in one trip and 3 in the other, so two trips have three outcomes.
    trip, effort, animals = np.array([[0, 0, 0, 1], [1, 1, 4, 2], [0, 2, 1, 6]])
    fleet = coverage["Fleet"]("two trips", trip, effort, animals, 2)
    m, estimates = coverage["observe"](fleet, 50, np.random.default_rng(0))
    outcomes = set(zip(m, estimates["mean_ratio"].rate, estimates["ratio"].rate, strict=True))
    assert outcomes == {(4, 0.75, 0.5), (3, 5.25 / 4, 9 / 8), (2, 3, 3)}


def test_a_survey_file_adds_its_catch_columns(tmp_path, monkeypatch, capsys):
    survey = tmp_path / "survey.csv"
    rows = [f"2020,T{i // 4},{100 + i},{10.5 + i},{i % 3}" for i in range(80)]
    survey.write_text("\n".join(["year,trip_id,hooks,depth,dogfish", *rows]))
    monkeypatch.setattr(sys, "argv", [SCRIPT, str(survey), "--draws", "20"])
    coverage["main"]()
    lines = [line for line in capsys.readouterr().out.splitlines() if line.startswith("| survey")]
    assert [line.split(" | ")[0] for line in lines] == ["| survey: dogfish"] * 3

    monkeypatch.setattr(sys, "argv", [SCRIPT, str(survey), "--effort", "nets"])
    with pytest.raises(SystemExit):
        coverage["main"]()
    assert "no column nets" in capsys.readouterr().err
