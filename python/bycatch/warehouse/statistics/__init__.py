"""Between the Python models of models/statistics and the pure mathematics."""
