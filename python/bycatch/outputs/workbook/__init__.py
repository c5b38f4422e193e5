"""The working paper's tables as an Excel workbook."""
