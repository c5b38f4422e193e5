note: "Simulated data: no figure here describes a real fishery or stock."
catch_unit: kg
method: ratio
pooling: stratified
strata:
  by: [mesh]
  min_trips: 5
  ladder: [{year: 1}, region]
target_cv: 0.2
