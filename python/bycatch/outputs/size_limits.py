"""How large a warehouse the outputs that are made species by species will take on."""

from bycatch.database import Connection
from bycatch.errors import BycatchError

SPECIES, REGIONS, SERIES = 1_500, 300, 6_000


def check_size(connection: Connection, schema: str) -> None:
    """Refuse at once what would take an hour, and be too long to open."""
    ((species, regions, series),) = connection.execute(f"""
        select count(distinct species), count(distinct region) filter (region <> 'combined'),
            count(species) filter (region <> 'combined')
        from (
            select species, region from {schema}.observer_strata
            union
            select species, region from {schema}.catch_scenarios
            union
            select null, region from {schema}.fishing_effort
        )""").fetchall()
    for count, limit, what in (
        (species, SPECIES, "species"),
        (regions, REGIONS, "regions"),
        (series, SERIES, "pairs of a species and a region"),
    ):
        if count > limit:
            raise BycatchError(
                f"The warehouse has {count:,} {what}, and the limit for this output is {limit:,}. "
                "List the species that you need under species: in bycatch.yml, or join regions in "
                "lookups/areas.csv, and refresh. CSV and Parquet exports without --public have no "
                "limit."
            )
