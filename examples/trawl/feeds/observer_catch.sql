select
    trip as trip_id, haul as set_number,
    if(heading like 'ray%', 'thornback_ray', 'whiting') as species,
    split_part(heading, '_', 2) as disposition, weight, _file, _line
from hauls
unpivot exclude nulls (weight for heading in (whiting_kept, whiting_dead, ray_dead, ray_alive))
