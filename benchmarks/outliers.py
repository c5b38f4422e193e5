"""How often `outlying_values` fires on simulated catches, sound or with one value spoiled."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from bycatch.sources.outliers import far_values, high_codes

COLUMNS, SIZES = 1000, (12, 50, 1000)
rng = np.random.default_rng(31)
SHAPES: dict[str, Callable[[int], NDArray[np.float64]]] = {
    "lognormal, σ 1": lambda n: rng.lognormal(2, 1, n).round(1),
    "lognormal, σ 2": lambda n: rng.lognormal(2, 2, n).round(1),
    "negative binomial": lambda n: 1.0 * rng.negative_binomial(0.05, 0.01, n),
    "Pareto, index 1": lambda n: (1 + rng.pareto(1, n)).round(),
}
SPOILS: dict[str, Callable[[float], float]] = {
    "sound": lambda value: value,
    "9999": lambda _: 9999,
    "× 1000": lambda value: 1000 * value,
}


def fires(column: NDArray[np.float64], spoil: Callable[[float], float]) -> bool:
    column[0] = spoil(column[0])
    values, rows = np.unique(column, return_counts=True)
    top = list(zip(values.tolist(), rows.tolist(), strict=True))[::-1]
    return bool(high_codes(top) or far_values(top, np.count_nonzero(column)))


if __name__ == "__main__":
    print(f"{'rows':28}" + "".join(f"{size:8}" for size in SIZES))
    for shape, draw in SHAPES.items():
        for name, spoil in SPOILS.items():
            shares = (np.mean([fires(draw(n), spoil) for _ in range(COLUMNS)]) for n in SIZES)
            print(f"{shape:20}{name:8}" + "".join(f"{share:8.1%}" for share in shares))
