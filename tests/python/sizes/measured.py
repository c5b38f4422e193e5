"""Invented fisheries with lengths: one small enough to work by hand, and one that is simulated."""

import numpy as np

from small import as_text

# Each observed trip is one haul of 10 hours. Without the research trip, the fleet fishes 100 hours
# in the north, 200 in the south and 100 in the west, so a haul's catch counts 5, 10 and 5 times.
BY_HAND = {
    "bycatch.yml": """
        preset: general
        strata: {min_trips: 1, ladder: []}
        observer_effects: false
        species: [cod, dab, gadoids, ling, hake, sole, brill, bass]
        lengths:
          bins: {from: 10, to: 50, by: 10}
          species: {LING: {bins: {from: 50.1, to: 50.4, by: 0.1}}}
        """,
    "lookups/gears.csv": "code,fishery,effort_unit\nOTB,trawl,hours\n",
    "lookups/sexes.csv": "code,sex\nhen,female\n",
    "lookups/species_groups.csv": "species_group,species\ngadoids,cod\ngadoids,pout\n",
    "lookups/species.csv": """
        species,catch_unit,weight_a,weight_b
        cod,,,
        pout,,,
        dab,kg,0.00001,3
        ling,,0.001,2
        hake,,,
        sole,,,
        brill,kg,,
        bass,,,
        """,
    "feeds/post_release_mortality.csv": "species,fishery,rate\ncod,trawl,0.5\ngadoids,trawl,0.5\n",
    "feeds/annual_effort.csv": """
        fishery,region,year,effort
        trawl,north,2020,100
        trawl,south,2020,200
        trawl,west,2020,100
        trawl,north,2021,100
        """,
    "feeds/observer_sets.csv": """
        trip_id,year,gear,area,hours,program
        N1,2020,OTB,north,10,commercial
        N2,2020,OTB,north,10,commercial
        S1,2020,OTB,south,10,commercial
        S2,2020,OTB,south,10,commercial
        W1,2020,OTB,west,10,commercial
        W2,2020,OTB,west,10,commercial
        R1,2020,OTB,north,10,research
        N3,2021,OTB,north,10,commercial
        N4,2021,OTB,north,10,commercial
        """,
    "feeds/observer_catch.csv": """
        trip_id,species,disposition,count,weight,raising_factor
        N1,cod,dead,6,,
        N1,cod,alive,4,,
        N1,cod,kept,39,,
        N1,cod,bait,1,,
        N2,cod,dead,30,,
        N2,cod,kept,20,,
        S1,cod,dead,5,,2
        S2,cod,dead,10,,
        W1,cod,dead,10,,
        W2,cod,dead,10,,
        R1,cod,dead,7,,
        R1,cod,kept,70,,
        N3,cod,dead,3,,
        N4,cod,dead,5,,
        N1,pout,dead,20,,
        N2,pout,dead,20,,
        S1,pout,dead,20,,
        N1,dab,dead,100,10,
        N2,dab,dead,,20,
        S1,dab,dead,,8,
        N1,ling,dead,10,,
        N2,ling,dead,10,,
        N1,hake,dead,2,,
        S1,hake,dead,10,,
        N1,sole,kept,4,,
        N1,brill,dead,,3,
        N1,bass,dead,8,,
        """,
    "feeds/observer_lengths.csv": """
        trip_id,species,length,sex,count,weight,disposition
        N1,cod,20,F,,,
        N1,cod,20,hen,1,,alive
        N1,cod,90,2,3,,kept
        N2,cod,30,1,,,discarded
        N2,cod,40,,2,,
        S1,cod,75,U,,,
        R1,cod,33,,7,,
        N1,pout,12,,,,
        N1,dab,15,,2,,
        N2,dab,20,,,0.4,
        N2,dab,30,,,0.6,
        S1,dab,20,,,,
        N1,ling,50.2,,,,
        N1,ling,50.3,,,,
        N2,ling,50.3,,,,
        N2,ling,503,,,,
        N1,hake,20,,3,,
        N1,sole,20,,,,
        X9,sole,20,,2,,
        N1,brill,20,,,,
        N1,bass,300,,2,,
        """,
}


def simulated_fleet(seed):
    """Three years, two regions and two meshes, with vessels, subsamples and hauls slept through.

    The large mesh discards few and large fish, and is measured far less often than the small one.
    Nobody measures in the south in 2021. Every fish of a mesh has the same length.
    """
    draw = np.random.default_rng(seed)
    trips, sets, catch, lengths = [], [], [], []
    for trip in range(360):
        year, area = 2019 + trip % 3, ("north", "south")[trip // 3 % 2]
        mesh, vessel = (80, 120)[trip // 6 % 2], f"V{draw.integers(6)}"
        trips.append((trip, vessel, year, "OTB", area, mesh, 30))
        for haul in range(3) if trip < (96 if area == "north" else 48) else ():
            share = draw.choice([0, 0.5, 1]) if haul == 2 else 1
            sets.append((trip, haul, vessel, year, "OTB", area, mesh, 10, share))
            for fate, mean in [("dead", 1600 / mesh), ("alive", 3), ("kept", mesh / 4)] * bool(
                share
            ):
                count = 1 + draw.poisson(mean * share * draw.gamma(4, 0.25))
                catch += [
                    (trip, haul, "cod", fate, count, ""),
                    (trip, haul, "dab", fate, "", count),
                ]
            if (haul == 0 or (share and mesh == 80)) and (year, area) != (2021, "south"):
                lengths += [(trip, haul, name, mesh / 4, 0.5) for name in ("cod", "dab")]
    tables = {
        "logbook": ("trip_id vessel_id year gear area mesh hours", trips),
        "observer_sets": (
            "trip_id set_number vessel_id year gear area mesh hours sampled_share",
            sets,
        ),
        "observer_catch": ("trip_id set_number species disposition count weight", catch),
        "observer_lengths": ("trip_id set_number species length weight", lengths),
    }
    return {
        "lookups/gears.csv": BY_HAND["lookups/gears.csv"],
        "lookups/species.csv": "species,catch_unit\ncod,\ndab,kg\n",
        **{
            f"feeds/{n}.csv": as_text([names.split(), *rows]) for n, (names, rows) in tables.items()
        },
    }
