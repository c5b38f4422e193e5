{{ config(materialized='ephemeral') }}

-- Why there is no plan, or why its CV could be off by more than a fifth. Each doubt is a sentence.

with needs as (
    select
        *,
        sampling_unit = 'vessel' as by_vessel,
        fellows >= 1 and observed_vessels > 1 as is_clustered,
        coalesce(observed_vessels >= 0.75 * fleet_vessels, false) as has_most_vessels,
        -- Without the fleet's vessels, trips drawn at random from a few look placed by vessel.
        fleet_vessels is not null or vessels_now < 10 or trips_now >= 4 * vessels_now
            as is_placement_plain
    from {{ ref('int_plan_needs') }}
)

select
    *,
    case
        when fleet_trips is null then 'No plan: the number of the fleet''s trips is unknown.'
        when observed_trips = 0 then 'No plan: no trip was observed here in these years.'
        when unobserved is null then 'More trips were observed than the fleet is said to make.'
        when is_unweighed then 'No plan: some were counted, and no weight is known for them.'
        when is_unseen and catch_per_encounter is null
            then 'Never seen in these years, so it has no CV, and what was missed has no weight.'
        when is_unseen and by_vessel and is_clustered
            then 'Never seen in these years, so it has no CV, and other vessels may catch more.'
        when is_unseen then 'Never seen in these years, so it has no CV.'
        when observed_trips = 1 then 'No plan: one trip does not show how trips differ.'
        when spread is null then 'No plan: the observed trips had no effort.'
    end as no_plan,
    case
        when is_out_of_reach
            then printf('Out of reach: every trip, watched as now, gives a CV of %.2g.', least_cv)
        when is_subsampled and not is_count and trips_needed > 0.3 * fleet_trips
            then 'Rough: subsampled weights have an unknown error that more trips do not remove.'
    end as of_watching,
    case
        when trips_with_catch < 10 then 'Rough: fewer than 10 observed trips had any.'
        -- A small sample is the likelier to have missed the largest catches.
        when effective_trips < if(observed_trips < 200, 15, 10)
            then
                'Rough: the variance rests on a few trips, and with rare large catches the true CV '
                || 'can be half as large again, or more.'
    end as of_catches,
    case
        when observed_vessels = 1 and coalesce(fleet_vessels > 1, true)
            then 'Rough: one vessel does not show how vessels differ, so this plan is for it alone.'
        when not by_vessel and vessels_differ and effect_by_vessel > 1.2 ^ 2 and is_placement_plain
            then printf(
                'Only for trips drawn at random: vessels differ, and placing observers by vessel '
                || 'as now makes the CV %.1f times as large, so set sampling_unit: vessel.',
                sqrt(effect_by_vessel)
            )
        when not by_vessel or not is_clustered then null
        when observed_vessels < 50 and not has_most_vessels
            then format('Rough: only {} vessels show how vessels differ.', observed_vessels)
        when effective_vessels < if(observed_vessels < 200 and not has_most_vessels, 15, 10)
            then 'Rough: the variance rests on a few vessels.'
        when design_effect > 1.2 ^ 2 and not is_placement_plain
            then 'Too many if trips are drawn at random, which a logbook with vessels would show.'
    end as of_vessels,
    case
        when by_vessel and unnamed_trips > 0
            then 'Trips that name no vessel are each taken for a vessel of their own.'
    end as of_names,
    -- Sets can be left out with no sign, but that breaks a plan only if the fleet is too small.
    case
        when rests_on_listed_sets and fleet_note is null and trips_needed > fleet_trips / 3
            then
                'The fleet may not make so many trips if only some of a trip''s sets were watched: '
                || 'list any others with sampled_share 0.'
    end as of_fleet,
    nullif(concat_ws(' ', of_watching, of_catches, of_vessels, of_names, of_fleet), '') as doubts
from needs
