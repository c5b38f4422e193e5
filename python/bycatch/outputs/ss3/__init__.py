"""The lists of a Stock Synthesis 3.30 data file."""
