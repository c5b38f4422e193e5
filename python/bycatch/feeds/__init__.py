"""From the files that staff save to typed tables in the schema `raw`."""
