"""Abundance indices as pure functions: no dbt, no DuckDB, no files."""
