"""Ways to read the planning relations in tests."""

import math

import pandas as pd
import pytest

from small import loaded

LIMIT = -math.log(0.05)


def frames(folder, *models):
    with loaded(folder) as ask:
        return [
            pd.DataFrame(
                ask(f"from {{{model}}}"), columns=[c[0] for c in ask(f"describe {{{model}}}")]
            )
            for model in models or ("coverage_needs", "coverage_curves", "observer_allocation")
        ]


def one(frame, species="cod", region="north", **more):
    for name, value in {"species": species, "fate": "dead", "region": region, **more}.items():
        frame = frame[frame[name] == value]
    assert len(frame) == 1
    return frame.iloc[0]


def assert_has(row, **expected):
    assert {name: row[name] for name in expected} == pytest.approx(expected, rel=1e-9)
