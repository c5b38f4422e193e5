"""Fit each index to its prepared rows, for the dbt model `index_fits`."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from duckdb import DuckDBPyRelation

from bycatch.database import Connection, literal
from bycatch.regression.errors import reason_for
from bycatch.settings.indices import IndexSettings

if TYPE_CHECKING:
    import pandas as pd

# A Python model makes one table, so all results share it. `part` says which columns a row has.
_TABLE = """
    create or replace temp table fitted (
        index_name varchar, part varchar, submodel varchar, term varchar, reason varchar,
        year integer, probability double, positive_rate double, index double,
        standard_error double, cv double, scaled_index double, lower_95 double, upper_95 double,
        step integer, stage varchar, decision varchar, test varchar, statistic double, df integer,
        p_value double, unscaled_p_value double, deviance_change double, deviance_share double,
        n bigint, residual_df bigint, deviance double, minus_2_log_likelihood double, aic double,
        bic double, note varchar, variance double, fixed_terms varchar, random_terms varchar,
        row_id bigint, observed double, fitted double, residual double, pearson_residual double,
        normal_quantile double, quantile_residual double, dispersion double, power double,
        influence double, step_index double
    )"""


def fit_indices(
    session: Connection, indices: DuckDBPyRelation, rows: DuckDBPyRelation
) -> DuckDBPyRelation:
    """The results of every index whose settings fit its feeds, or the reason that it has none."""
    session.execute(_TABLE)
    for name, settings in (
        indices.filter("problem is null").select("index_name, settings").fetchall()
    ):
        used = rows.filter(f"index_name = {literal(name)} and exclusion_reason is null")
        for part, table in _results(used, IndexSettings.model_validate_json(settings)):
            session.register("results", table.assign(index_name=name, part=part))
            session.execute("insert into fitted by name select * from results")
            session.unregister("results")
    return session.table("fitted")


def _results(rows: DuckDBPyRelation, index: IndexSettings) -> Iterator[tuple[str, "pd.DataFrame"]]:
    # Imported here, so that a workspace without indices does not wait for SciPy.
    import pandas as pd

    from bycatch.indices.standardise import standardise

    cpue = "catch:effort"  # no term can have this name
    values = {
        **({index.effort: "effort"} if index.effort else {}),
        "year": "year",
        cpue: "cpue",
        **{name: f"levels[{literal(name)}]" for name in index.grouping_columns},
        **{name: f"covariates[{literal(name)}]" for name in index.covariates},
    }
    frame = rows.select(", ".join(["row_id", *values.values()])).order("1").df()
    frame = frame.set_index("row_id").set_axis(list(values), axis="columns")
    try:
        yield from vars(standardise(frame, index, cpue)).items()
    except Exception as error:
        yield "failure", pd.DataFrame({"reason": [reason_for(error)]})
