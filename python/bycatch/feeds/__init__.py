"""From typed tables to the feeds and lookups in the schema `raw`."""
