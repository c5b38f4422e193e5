"""The report and the exports. Each reads a `Release`, and computes no estimate.

write.py opens one with release.py, and passes it to report/, workbook/, ss3/ or relations.py.
"""
