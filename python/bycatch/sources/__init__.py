"""From any file to a typed table with file, line and fault. It knows nothing of fisheries."""
