select
    sheet as trip_id, vessel as vessel_id, landed as land_date,
    'OTB' as gear, division as area, mesh,
    nephrops + whitefish + monkfish as kept_kg, _file, _line
from landings
