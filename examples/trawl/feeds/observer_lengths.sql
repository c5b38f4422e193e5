select
    trip as trip_id, haul as set_number, 'whiting' as species,
    cm as length, kg as weight, _file, _line
from lengths
