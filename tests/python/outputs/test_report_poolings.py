"""The report under partial pooling, with birds by number beside fish by weight."""

import quick
from bycatch.outputs.release import open_release
from bycatch.outputs.report.methods import methods_section
from bycatch.outputs.report.mortality import mortality_section
from bycatch.outputs.report.rates import rates_section
from bycatch.outputs.report.scenarios import scenarios_section
from bycatch.workspace import Workspace
from programmes import Programme, hauls, programmes
from support import write_files


def test_the_partial_rate_is_drawn_beside_the_others_in_each_species_unit(tmp_path):
    programmes(tmp_path, "", {"f": Programme(hauls([0] * 6) + hauls([0] * 6, year=2021))})
    rows = [f"f {n},{n},fish,dead,,{n + 1}\nf {n},{n},bird,dead,1," for n in range(12)]
    files = {
        "bycatch.yml": "preset: general\ncatch_unit: kg\npooling: partial",
        "lookups/species.csv": "species,catch_unit\nfish,\nbird,animals",
        "feeds/observer_catch.csv": "trip_id,set_number,species,fate,count,weight\n"
        + "\n".join(rows),
    }
    quick.refresh(write_files(tmp_path, files))
    with open_release(Workspace.at(tmp_path), public=False) as release:
        bird, fish = (chart.draw.args[0][0] for chart in rates_section(release).charts)
        latest = mortality_section(release).blocks[1]
        assert "partially pooled" in scenarios_section(release).blocks[0]
        assert "with annual rates" in methods_section(release).blocks[0]
    assert bird.unit.startswith("Animals per") and fish.unit.startswith("kg per")
    drawn = {series.label: [row["rate"] for row in series.rows] for series in fish.series}
    annual, pooled = drawn["Annual rate and 95% bounds"], drawn["Pooled rate"]
    assert annual[0] < drawn["Partially pooled rate"][0] < pooled[0]
    assert {row["species"].text: row["unit"] for row in latest.rows} == {
        "Bird": "animals",
        "Fish": "kg",
    }
