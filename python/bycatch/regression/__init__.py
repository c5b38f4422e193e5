"""Regression as pure functions: designs, fixed and mixed fits, and the choice of terms."""
