{{ config(materialized='view') }}

{{ scenario_totals(ref('catch_scenarios'), 'high') }}
