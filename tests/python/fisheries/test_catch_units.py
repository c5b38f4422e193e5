"""Species in units of their own, discards that were not weighed, and counts that are raised."""

import pytest

from small import ask, loaded
from support import case, write_files

DISCARDS = """
    select species, discards, catch_unit from {discard_estimates}
    where fate = 'dead' and method = 'ratio' and pooling = 'annual' and region = 'north'
    order by species"""
DOUBTS = "select detail, is_minor from {int_weight_findings} order by all"
BIRDS = "unweighed-bird-drops-haul"


def test_an_unweighed_bird_costs_no_other_species_its_set(tmp_path):
    with loaded(case(BIRDS, tmp_path)) as answer:
        assert answer(DISCARDS) == [("dab", 2000, "kg"), ("gannet", None, "kg")]
        ((detail, is_minor),) = answer(DOUBTS)
        assert detail.startswith("feeds/observer_catch.csv, line 4: gannet in trawl has no weight")
        assert not is_minor


@pytest.mark.parametrize(
    ("setting", "species"), [("kg", "dab,\nGannet,Animals"), ("animals", "dab,kg\ngannet,")]
)
def test_a_species_has_its_own_unit(tmp_path, setting, species):
    files = {
        "bycatch.yml": f"catch_unit: {setting}",
        "lookups/species.csv": f"species,catch_unit\n{species}",
    }
    with loaded(write_files(case(BIRDS, tmp_path), files)) as answer:
        found = {name.lower(): rest for name, *rest in answer(DISCARDS)}
        assert found == {"dab": [2000, "kg"], "gannet": [75, "animals"]}
        assert answer("from {int_feed_findings}") == []


def test_a_group_cannot_add_weights_to_numbers(tmp_path):
    lookups = {
        "lookups/species.csv": "species,catch_unit\ndab,\ngannet,animals\ntern,animals",
        "lookups/species_groups.csv": "species_group,species\nboth,dab\nboth,gannet\nbirds,tern",
    }
    write_files(case(BIRDS, tmp_path, "species: [both, birds]"), lookups)
    with loaded(tmp_path) as answer:
        ((detail,),) = answer("select detail from {int_lookup_findings}")
        assert detail.endswith("both is in animals, so it cannot include dab, which is in kg.")
        assert answer("from {stg_catch_units} where species = 'birds'") == [("birds", "animals")]


def test_a_count_takes_the_mean_weight_of_its_year_or_else_of_all_years(tmp_path):
    feeds = {
        "feeds/observer_sets.csv": """
            trip_id,year,gear,region,sampled_share
            A,2019,OTB,north,
            B,2019,OTB,north,0.5
            C,2020,OTB,north,
            D,2021,OTB,north,
        """,
        "feeds/observer_catch.csv": """
            trip_id,species,disposition,weight,count,raising_factor
            A,dab,dead,3,10,
            A,dab,dead,1,10,
            A,dab,dead,7,,
            A,dab,kept,90,30,
            B,dab,dead,,5,4
            C,dab,dead,11,10,
            D,dab,dead,,2,
            A,gannet,kept,6,2,
            D,gannet,dead,,1,
            C,gannet,dead,,0,
        """,
    }
    caught = """
        select trip_id, species, animals, animals_seen from {int_set_discards}
        join {int_observer_sets} using (set_key) order by all"""
    with loaded(write_files(case(BIRDS, tmp_path), feeds)) as answer:
        assert answer(caught) == [
            ("A", "dab", 11, 11),
            ("B", "dab", pytest.approx(5 * 4 / 20 * 4 / 0.5), pytest.approx(1)),
            ("C", "dab", 11, 11),
            ("D", "dab", pytest.approx(2 * 15 / 30), pytest.approx(1)),
            ("D", "gannet", 3, 3),
        ]
        assert [is_minor for _, is_minor in answer(DOUBTS)] == [False, False]


def test_a_fractional_count_is_refused_with_the_setting_that_allows_it(tmp_path):
    case("raised-count-refused", tmp_path / "plain")
    (reason,), _ = ask(tmp_path / "plain", "select reason from {int_rejections}")
    case("raised-count-refused", tmp_path / "raised", reason.split("`")[1])
    assert ask(tmp_path / "raised", DISCARDS) == [("tiger", pytest.approx(181.25), "animals")]


def test_a_set_that_was_not_sampled_is_doubted_only_if_it_has_discards(tmp_path):
    observed = """
        trip_id,year,gear,region,sampled_share
        T1,2020,OTB,north,0
        T2,2020,OTB,north,1
        T3,2020,OTB,north,1
        T4,2020,OTB,north,1
        T5,2020,OTB,north,0
    """
    write_files(case(BIRDS, tmp_path), {"feeds/observer_sets.csv": observed})
    assert ask(tmp_path, "from {int_set_findings} where rows_affected") == [
        ("sets_left_out", 1, "not_sampled (commercial sets, with 30 kg of discards)")
    ]
