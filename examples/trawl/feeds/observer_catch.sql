select
    trip as trip_id, haul as set_number,
    case when heading = 'whiting' then 'whiting' else 'thornback_ray' end as species,
    case when heading = 'ray_alive' then 'discarded_alive' else 'discarded_dead' end as disposition,
    weight, _file, _line
from hauls
unpivot exclude nulls (weight for heading in (whiting, ray_dead, ray_alive))
