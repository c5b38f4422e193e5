"""Figures printed in SEDAR77-DW25 and in Ortiz's LCS05/06-DW-35."""

import numpy as np
import pytest

from bycatch.indices.means import scale_index
from bycatch.indices.selection import deviance_shares

# Index, scaled index, CV, lower and upper limit, for 2006 to 2019.
DW25_TABLE_7 = np.array([
    [0.01297, 0.17076, 1.06211, 0.03003, 0.97098],
    [0.04521, 0.59519, 0.52501, 0.22187, 1.59666],
    [0.10894, 1.43429, 0.34383, 0.73501, 2.79885],
    [0.03930, 0.51737, 0.72751, 0.14051, 1.90508],
    [0.05039, 0.66340, 0.71590, 0.18325, 2.40159],
    [np.nan] * 5,
    [0.06389, 0.84125, 0.53152, 0.31021, 2.28135],
    [0.14153, 1.86349, 0.45556, 0.78187, 4.44138],
    [0.17258, 2.27221, 0.32306, 1.20998, 4.26696],
    [0.05105, 0.67211, 0.42085, 0.29970, 1.50726],
    [0.08925, 1.17515, 0.33477, 0.61236, 2.25518],
    [0.08050, 1.05989, 0.45064, 0.44852, 2.50459],
    [0.04343, 0.57179, 0.52057, 0.21473, 1.52257],
    [0.08834, 1.16312, 0.44890, 0.49370, 2.74019],
])  # fmt: skip


def test_dw25_table_7_follows_from_its_index_and_cv():
    index, scaled, cv, lower, upper = DW25_TABLE_7.T
    # Five decimals leave the smallest index, 0.01297, uncertain by 4 parts in 10,000.
    np.testing.assert_allclose(scale_index(index, cv), [scaled, lower, upper], rtol=4e-4)


@pytest.mark.parametrize(
    ("null", "main_effects", "interactions", "decimals", "percentages"),
    [
        pytest.param(
            8718.32292,
            [8504.91642, 8174.83691, 7992.19564, 7606.63205, 7432.47439, 7431.69417],
            [7380.28266, 7321.61996, 7304.4342, 7238.12877, 7142.74488, 7133.06845, 6904.78078],
            1,
            [11.8, 18.2, 10.1, 21.3, 9.6, 0.0, 2.8, 6.1, 7.0, 10.7, 15.9, 16.5, 29.1],
            id="positive catch rates",
        ),
        pytest.param(
            17507.830,
            [16078.181, 13172.487, 12679.039, 11663.282, 11609.769, 11550.996],
            [11388.81, 11289.732, 11265.584, 11260.993, 11140.698, 11080.641, 10725.216, 10504.204],
            0,
            [20, 41, 7, 15, 1, 1, 2, 4, 4, 4, 6, 7, 12, 15],
            id="proportion positive",
        ),
    ],
)
def test_ortiz_table_1_follows_from_its_deviances(
    null, main_effects, interactions, decimals, percentages
):
    shares = deviance_shares(null, main_effects, interactions)
    assert [round(100 * share, decimals) for _, share in shares] == percentages
