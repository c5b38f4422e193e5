"""Against the published output of the R package BycatchEstimator."""

from collections import Counter

import mpmath
import pytest

from support import query, read_csv, reference

STRATA = """
    select year, n, m, log_mean, log_variance, effort, discards, standard_error
    from discard_estimates
    join observer_strata using (fishery, species, fate, region, pooling, year, n, m)
    where species = 'blue_marlin' and fate = 'dead' and region <> 'combined'
        and method = 'delta_lognormal' and pooling = 'annual'"""


def theirs(column):
    rows = read_csv(reference("llsim", "expected_blue_marlin.csv"))
    return {int(row["year"]): float(row[column]) for row in rows}


def equation_3(stratum, terms):
    """The variance of the rate, with the series stopped after this many terms."""
    n, m, s2 = stratum["n"], mpmath.mpf(stratum["m"]), stratum["log_variance"]
    square = mpmath.exp(2 * stratum["log_mean"])
    if m == 1:
        return square / n**2

    def g(t):
        z, b = (m - 1) ** 2 * t / (2 * m), (m - 1) / 2
        return sum(z**j / mpmath.rf(b, j) / mpmath.factorial(j) for j in range(terms + 1))

    return m / n * square * (m / n * g(s2 / 2) ** 2 - (m - 1) / (n - 1) * g((m - 2) / (m - 1) * s2))


def annual_errors(strata, variance_of):
    """The package adds the regions' variances, and leaves out strata of one set."""
    variances = Counter()
    for stratum in strata:
        if stratum["n"] > 1 and stratum["m"] > 0:
            variances[stratum["year"]] += variance_of(stratum) * (stratum["effort"] / 1000) ** 2
    return {year: float(variance) ** 0.5 for year, variance in variances.items()}


def test_delta_lognormal_totals_agree(llsim):
    totals = query(llsim, f"select year, sum(discards) as total from ({STRATA}) group by year")
    ours = {row["year"]: row["total"] for row in totals}
    assert ours == pytest.approx(theirs("delta_lognormal"), rel=1e-8)


def test_standard_errors_agree_but_for_the_terms_that_the_package_leaves_out(llsim):
    """Its figures are those of a series cut at ten terms, up to 8e-8 from the full one."""
    strata = query(llsim, STRATA)
    cut_short = annual_errors(strata, lambda stratum: equation_3(stratum, terms=10))
    assert cut_short == pytest.approx(theirs("delta_lognormal_se"), rel=1e-8)

    in_full = annual_errors(strata, lambda stratum: equation_3(stratum, terms=40))
    ours = annual_errors(strata, lambda stratum: stratum["standard_error"] ** 2)
    assert ours == pytest.approx(in_full, rel=1e-10)


def test_ratio_totals_agree(llsim):
    ours = query(
        llsim,
        """select year, sum(ratio) as total from method_comparison
           where species = 'blue_marlin' and fate = 'dead' and region <> 'combined'
               and pooling = 'annual'
           group by year""",
    )
    expected = read_csv(reference("llsim", "expected_blue_marlin.csv"))
    assert {row["year"]: row["total"] for row in ours} == pytest.approx(
        {int(row["year"]): float(row["ratio"]) for row in expected}, rel=1e-8
    )
