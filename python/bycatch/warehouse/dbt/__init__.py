"""Run dbt in a process of its own, for our project or the analysts'."""
