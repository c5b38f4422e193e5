-- Each row is a warning. With severity='error', the refresh would publish nothing.
{{ config(severity='warn') }}

select * from {{ ref('deaths_against_cap') }}
where status in ('near', 'over', 'unknown', 'no such species')
