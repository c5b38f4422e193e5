{{ config(materialized='ephemeral') }}

with versions as (
    select * from {{ ref('stg_resent_rows') }}
),

later as (
    select * from versions
    where file_number = last_file_number
),

later_parts as (
    select distinct last_file_number, entry, part from later
),

later_entries as (
    select last_file_number, entry, sum(amount) as amount from later
    group by all
)

select
    earlier.file_number,
    last_file_number,
    entry,
    part,
    item,
    earlier.row_count,
    later_parts.part is null as lacks_part,
    case
        when later.item is null then earlier.row_count
        -- Fewer rows that add up to as much are the same catch, written in another way.
        when later.amount < earlier.amount then greatest(earlier.row_count - later.row_count, 0)
        else 0
    end as rows_lost,
    -- Some of the trip is as it was, and the rest is all there under other names.
    coalesce(
        count(later.item) over trip > 0 and sum(earlier.amount) over trip = later_entries.amount,
        false
    ) as is_relabelled,
    abs(later.amount - earlier.amount) > 0.1 * earlier.amount as has_moved,
    earlier.identity <> later.identity as is_other_trip,
    coalesce(earlier.figures <> later.figures, true) as differs
from versions as earlier
inner join later_entries using (last_file_number, entry)
left join later_parts using (last_file_number, entry, part)
left join later using (last_file_number, entry, part, item)
where earlier.file_number < last_file_number
window trip as (partition by earlier.file_number, entry)
