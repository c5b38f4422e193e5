"""The feeds of indices, whose columns are whichever the settings name."""
