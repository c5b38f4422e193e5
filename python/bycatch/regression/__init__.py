"""Regression as pure functions: designs, families, and fixed and mixed fits."""
