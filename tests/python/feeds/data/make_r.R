# Writes the R files of test_collections.py, whose rows are invented. Run it in this folder.
hauls <- data.frame(
  TripID = c("007", "Zo\u00eb", NA),
  gear = factor(c("OTB", NA, "GN")),
  haul = 3:1,
  hooks = c(100000L, NA, 5L),
  kg = c(1.234, NaN, NA),
  day = as.Date(c("2020-06-03", NA, "1969-12-31")),
  hauled = as.POSIXct(c("2020-12-31 16:00", NA, "2020-06-03 01:30"), tz = "Pacific/Honolulu"),
  soak = as.difftime(c(26, NA, 0.5), units = "hours"),
  usable = c(NA, TRUE, FALSE),
  port = iconv(c("S\u00e8te", "", "NA"), "UTF-8", "latin1"),
  check.names = FALSE
)
hauls$code <- as.character(c(100000L, NA, 7L))
hauls$shot <- strptime(c("2020-12-31 22:05", NA, "2020-06-03 01:30"), "%Y-%m-%d %H:%M", "UTC")
hauls$track <- list(1:2, 3, NULL)
saveRDS(hauls, "hauls.rds")

trips <- data.frame(trip_id = c("A", "B"), ended = structure(c(18416, Inf), class = "Date"))
ports <- data.frame(boats = c(4, 5), row.names = c("Hull", "Vigo"))
doubled <- function(x) 2 * x
save(trips, ports, doubled, file = "programme.RData", compress = "xz")
tables <- list(FT = trips, VD = ports, FO = NULL)
save(tables, file = "listed.rda", compress = "bzip2", version = 2)
saveRDS(1:3, "numbers.rds")
