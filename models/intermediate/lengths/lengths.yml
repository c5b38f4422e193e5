models:
  - name: int_measured_animals
    description: >-
      One row per usable row of observer_lengths that is of discards. place is its file_number ×
      2^40 + its line, and each weight is one animal's.
  - name: int_doubtful_weights
    description: One row per species and reason to doubt its measured animals' weights.
  - name: int_set_lengths
    description: >-
      One row per set and species with discards or lengths, for the species that have any lengths.
      caught is in the catch unit, and like number it is raised to the whole set.
  - name: int_usual_lengths
    description: One row per species and length that was measured.
  - name: int_length_bins
    description: One row per species or group with lengths.
  - name: int_length_totals
    description: One row per fishery, species, region and year that gets a composition.
  - name: int_cell_estimates
    description: One row per cell, species and fate, where the chosen estimate is a sum of cells.
  - name: int_length_cells
    description: >-
      One row per species and cell, which is called a part. Parts and fishery_year count from 0, and
      the latter numbers each species' fisheries and years.
  - name: int_length_samples
    description: One row per part, measured set and member of the species or group.
  - name: int_raised_lengths
    description: One row per row of int_measured_animals and species or group that uses it.
  - name: int_compositions
    description: One row per row of discard_sizes. standard_error is that of its discards.
  - name: int_length_classes
    description: One row per composition, sex and bin, with sums over its raised animals.
  - name: int_length_row_findings
    description: One row per finding in the rows of observer_lengths.
    columns: &findings
      - {name: check_name, data_type: varchar}
      - {name: rows_affected, data_type: bigint}
      - {name: detail, data_type: varchar}
      - {name: is_minor, data_type: boolean}
  - name: int_length_findings
    description: One row per finding in the compositions.
    columns: *findings
