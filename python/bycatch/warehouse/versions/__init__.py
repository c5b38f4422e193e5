"""Frozen versions: their format, the making of one, and what has moved since."""
