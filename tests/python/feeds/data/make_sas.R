# Writes logbook.sas7bdat: the logbook of small.py. Needs the package haven.
haven::write_sas(data.frame(
  SCHEDULE_NUMBER = c("007", "007", "7", "31E5", "G1"),
  VESSEL_ID = c("Zo\u00eb\u2019s", "Zo\u00eb\u2019s", "V2", "V3", "V3"),
  LAND_DATE = as.Date(c("2019-06-03", "2019-06-03", "2019-12-25", "2020-01-02", "2019-07-14")),
  AWAY = c(2, 2, 3, 1, 1), GEAR = c("L", "L", "L", "L", "GN"),
  AREA_FISHED = c(2880, 2880, 5, 2880, 2880), NUMGEAR = c(4, 4, 4, 2, 6),
  EFFORT = c(1200, 1200, 1200, 500, NA),
  COMMON_NAME = c("sandbar", "red_grouper", "blacktip", "bull", "blacktip"),
  TOTLBS = c(1500.5, 100, 2000, 900, 300)
), "logbook.sas7bdat")
