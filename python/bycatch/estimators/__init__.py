"""Discard-rate estimators as pure NumPy functions: no dbt, no DuckDB, no files."""
