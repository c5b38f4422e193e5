"""The interval of a year's true total, by the steps of docs/intervals.md.

`sums` gives the errors of each fate in each sum of pools, from `pooled` or else `partial`.
`totals` then joins fates, fisheries and mortality.
"""
