"""From cells of text to values. SQL casts the plain cells, and Python reads each odd one once."""
