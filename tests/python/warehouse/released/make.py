"""Write workspace.tar.xz with the code of commit c9149d7: python make.py CHECKOUT_OF_THAT_COMMIT

The workspace is that commit's simulated example, with its survey index alone. It is refreshed
twice, with more catch the second time, and then gets a user's own table, view and macro.
"""

import os
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import duckdb
import yaml

USERS_OWN = """
    create schema mine;
    create table mine.notes (year integer primary key, note varchar);
    insert into mine.notes values (2015, 'storm year'), (2020, 'few observers');
    comment on table mine.notes is 'my notes';
    create macro thousands(x) as x / 1000;
    create view my_totals as
    select year, thousands(total_dead) as total, note
    from scenario_base join mine.notes using (year) where region = 'combined'"""

if __name__ == "__main__":
    checkout = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        example = checkout / "examples" / "simulated"
        shutil.copytree(
            example / "feeds", folder / "feeds", ignore=shutil.ignore_patterns("pelagic_*")
        )
        settings = yaml.safe_load((example / "bycatch.yml").read_bytes())
        del settings["indices"]["simulated_sandbar_logbook"]
        (folder / "bycatch.yml").write_text(yaml.safe_dump(settings))

        def refresh():
            command = [sys.executable, "-m", "bycatch", "refresh", folder]
            environment = os.environ | {"PYTHONPATH": str(checkout / "python")}
            subprocess.run(command, env=environment, check=True)

        refresh()
        with (folder / "feeds" / "observer_catch.csv").open("a") as catch:
            catch.write("G001,1,scalloped_hammerhead,discarded_dead,3\n")
        refresh()
        options = {"storage_compatibility_version": "v1.0.0"}
        with duckdb.connect(folder / "warehouse.duckdb", config=options) as connection:
            connection.execute(USERS_OWN)
        with tarfile.open(Path(__file__).with_name("workspace.tar.xz"), "w:xz") as archive:
            for entry in ("bycatch.yml", "feeds", "warehouse.duckdb"):
                archive.add(folder / entry, entry)
