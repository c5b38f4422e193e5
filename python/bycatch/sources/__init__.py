"""From any file to a typed table with file, line and fault. It knows nothing of fisheries.

A `layout` says which columns are wanted. `formats` opens a file and finds its `headers`, `cells`
copies its text to Parquet, and `values` gives the SQL that types it. `tables` does the same for
the tables that queries read, whose columns are not known beforehand. `copies` and `outliers` look
for doubtful rows in either.
"""
