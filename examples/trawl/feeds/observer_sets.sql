select
    trip as trip_id, haul as set_number, vessel as vessel_id,
    concat_ws('-', year, month, day) as set_date,
    'OTB' as gear, division as area, mesh,
    kept_kg, sorted as sampled_share, _file, _line
from hauls
