"""Rates and their errors, as pure NumPy functions: no dbt, no DuckDB, no files.

`delta_lognormal`, `mean_ratio` and `ratio` are the methods, which `pools` applies to every pool.
`sample` arranges the sets by unit, `shifts` leaves each unit out, and `errors` turns shifts into
bounds. `intervals`, `fractions` and `lengths` are built on those three.
"""
