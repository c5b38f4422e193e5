preset: general
note: "Simulated data: no figure here describes a real fishery or stock."
catch_unit: kg
target_cv: 0.2
strata: {by: [mesh]}
