sources:
  - name: raw
    tables:
      - name: versions
        description: One row per folder of versions/, with its `fault` if it cannot be used.
      - name: version_deaths
        description: One row per whole version and row of its figures/deaths.csv.
      - name: version_strata
        description: One row per whole version and row of its figures/strata.csv.

models:
  - name: stg_versions
    description: One row per frozen version.
  - name: stg_version_deaths
    description: One row per whole version, species, region, fishery, basis and year.
  - name: stg_version_strata
    description: One row per whole version, species and cell of a stratified estimate.
