{{ config(materialized='ephemeral') }}

select part, year, vessel, count(*) as trips, sum(effort) as effort
from {{ ref('int_plan_trips') }}
group by all
