"""The page that lists the checks."""

import csv
import re

from support import ROOT

RESULTS = {"error": "Stops", "warning": "Warns", "note": "Note"}


def test_the_manual_has_every_check_in_order_with_its_result():
    checks = csv.DictReader((ROOT / "seeds/quality_checks.csv").read_text("utf-8").splitlines())
    listed = re.findall(
        r"^\| `(\w+)` \| (\w+) \|", (ROOT / "docs/checks.md").read_text("utf-8"), re.M
    )
    assert listed == [(check["check_name"], RESULTS[check["severity"]]) for check in checks]
