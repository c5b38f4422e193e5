"""The report and the exports. Each reads a `Release`, and computes no estimate."""
