models:
  - name: int_mean_weights
    description: One row per fishery, year and weighed species, for its discards and for the rest.
  - name: int_set_catch
    description: One row per row of catch of a set that is used, kept or discarded.
  - name: int_sampling_units
    description: One row per observed fishery, with what its observers were placed on.
