"""The report: one HTML file with its charts, styles and scripts inside."""
