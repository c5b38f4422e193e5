"""Feeds that are SQL over sources: where they run, and what is doubted of their results."""
