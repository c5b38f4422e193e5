"""Write format_2.tar.xz: python make_format_2.py CHECKOUT_OF_COMMIT_c5aa1fc

That commit refreshes the workspace of clean.py twice, with live discards the second time, and it
gets a user's own table and view. The code at hand, which must write versions of format 1, then
freezes it. So do not run this again once there is a later format.
"""

import os
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import bycatch
from bycatch.database import connect

sys.path.insert(0, str(Path(__file__).parents[2]))
from clean import DEAD, KEPT, catch, clean

USERS_OWN = """
    create schema mine;
    create table mine.notes as select 2020 as year, 'few observers' as note;
    create view my_totals as
    select year, total_dead, note
    from scenario_base join mine.notes using (year) where region = 'combined'"""

if __name__ == "__main__":
    environment = os.environ | {"PYTHONPATH": str(Path(sys.argv[1]).resolve() / "python")}
    with tempfile.TemporaryDirectory() as name:
        folder, live = Path(name), "{trip},1,great_hammerhead,discarded_alive,1"
        for rows in (catch(), catch(KEPT, DEAD, live)):
            clean(folder, "fisheries: {L: {max_sets: 50}}\n", observer_catch=rows)
            command = [sys.executable, "-m", "bycatch", "refresh", folder]
            subprocess.run(command, env=environment, check=True)
        with connect(folder / "warehouse.duckdb") as connection:
            connection.execute(USERS_OWN)
        bycatch.freeze(folder, "first")
        target = Path(__file__).with_name("format_2.tar.xz")
        with tarfile.open(target, "w:xz", preset=9) as archive:
            for entry in ("bycatch.yml", "feeds", "warehouse.duckdb", "versions"):
                archive.add(folder / entry, entry)
