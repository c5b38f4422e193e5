"""Tables and their words and units, which the report and the exports share."""
