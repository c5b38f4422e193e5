{{ config(materialized='ephemeral', tags=['needs_indices']) }}

-- Catch tables often have a row per set and species caught, and so none for a zero.

with counts as (
    select
        index_name,
        year,
        row_species,
        count(*) as feed_rows,
        count(*) filter (reported_catch = 0) as feed_zeros,
        count(*) filter (passes_filter) as used_rows,
        count(*) filter (passes_filter and reported_catch = 0) as used_zeros
    from {{ ref('stg_index_rows') }}
    where role = 'index' and reported_catch is not null
    group by all
),

picked_species as (
    select distinct index_name, row_species, true as is_picked from counts
    where used_rows > 0
),

-- There were at least as many sets as any one species has rows.
years as (
    select
        index_name,
        year,
        max(counts.feed_rows) filter (row_species is not null) as least_sets,
        coalesce(sum(counts.feed_rows) filter (picked_species.is_picked), 0) as picked_rows,
        sum(counts.used_rows) as used_rows,
        sum(counts.used_zeros) as used_zeros
    from counts
    left join picked_species using (index_name, row_species)
    group by index_name, year
),

by_year as (
    select
        index_name,
        sum(least_sets) as least_sets,
        sum(greatest(least_sets - picked_rows, 0)) as absent_sets,
        string_agg(year, ', ' order by year) filter (used_zeros = 0 and used_rows >= 20)
            as full_years,
        sum(used_rows) filter (used_zeros = 0 and used_rows >= 20) as full_rows
    from years
    where used_rows > 0
    group by index_name
),

totals as (
    select
        index_name,
        sum(feed_rows) as n_feed,
        sum(feed_zeros) as zeros_feed,
        sum(used_rows) as n,
        sum(used_zeros) as zeros,
        count(distinct row_species) as species_in_feed,
        count(distinct row_species) filter (used_rows > 0) as species_used
    from counts
    group by index_name
),

-- The first sign that holds speaks for the index.
signs as (
    select
        index_name,
        coalesce(nullif(absent_sets, 0), n) as rows_affected,
        case
            when species_used > 1 and zeros <= 0.25 * n
                then format('its {:,} rows are of {} species, yet each is a set', n, species_used)
            when species_used = 1 and absent_sets > 0.02 * least_sets
                then format(
                    'the feed has a row per species, and at least {:,} of {:,} sets have no row '
                    || 'for this one, so their zero catches are missing', absent_sets, least_sets
                )
            -- With no zero at all, index_values_doubtful speaks.
            when zeros = 0 then null
            -- Every species has every set.
            when species_in_feed > 1 and n_feed = species_in_feed * least_sets then null
            when
                zeros_feed <= 0.1 * n_feed and n <= 0.75 * n_feed
                and regexp_matches(row_filter, '[^<>!]=|\b(in|i?like)\b', 'i')
                then format(
                    '{:,} of the feed''s {:,} rows have a catch, and `where` picks {:,}: if it '
                    || 'picks a species, the zero catches are missing',
                    n_feed - zeros_feed, n_feed, n
                )
            when zeros <= if(species_used = 1, 0.1, 0.01) * n or (zeros = 1 and n >= 10)
                then format('only {:,} of its {:,} rows have a zero catch', zeros, n)
            when zeros >= 0.5 * (n - full_rows)
                then format(
                    '{} has no zero catch, though {:.0f}% of the other years'' rows are zeros',
                    full_years, 100 * zeros / (n - full_rows)
                )
        end as detail
    from totals
    inner join by_year using (index_name)
    inner join {{ ref('stg_indices') }} using (index_name)
)

select 'index_zeros_missing' as check_name, * from signs
where detail is not null
