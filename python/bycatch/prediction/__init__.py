"""Discards from fitted models, as pure functions: the fleet's totals, their errors and scores."""
