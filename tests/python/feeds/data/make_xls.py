"""Write sets.xls, whose rows are invented. Needs xlwt."""

from datetime import date
from pathlib import Path

import xlwt

book = xlwt.Workbook()
book.dates_1904 = True
old, sheet = book.add_sheet("old"), book.add_sheet("current")
old.visibility = 2
for page in (old, sheet):
    for column, name in enumerate(["trip", "day", "program", "hooks"]):
        page.write(0, column, name)
sheet.write_merge(1, 2, 0, 0, "007")
sheet.write_merge(1, 2, 2, 2, "research")
sheet.write(1, 1, date(2019, 6, 3), xlwt.easyxf(num_format_str="D-MMM-YY"))
sheet.write(2, 1, (date(2019, 6, 4) - date(1904, 1, 1)).days)
sheet.write(1, 3, 1.234)
sheet.row(2).set_cell_error(3, "#DIV/0!")
book.save(Path(__file__).with_name("sets.xls"))
