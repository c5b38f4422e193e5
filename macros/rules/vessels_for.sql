{#
    The vessels on which to place a plan's trips: m of M, where 1/m − 1/M = k × (1/n − 1/N) for
    n of N trips and k trips a vessel. At least two, since one shows no variance. It reads the
    columns sampling_unit and fleet_vessels of int_plan_placement.
#}
{% macro vessels_for(trips, fleet_trips, trips_per_vessel) -%}
    case when sampling_unit = 'vessel' and {{ trips }} is not null then least(
        greatest(
            1 / (
                {{ trips_per_vessel }} * (1 / {{ trips }} - 1 / {{ fleet_trips }})
                + coalesce(1 / fleet_vessels, {{ trips_per_vessel }} / {{ fleet_trips }})
            ),
            2
        ),
        fleet_vessels,
        {{ trips }}
    ) end
{%- endmacro %}
