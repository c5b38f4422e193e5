sources:
  - name: raw
    tables:
      - name: versions
        description: One row per folder of versions/, with its `fault` if it cannot be used.
      - name: version_deaths
        description: One row per whole version and row of its figures/deaths.csv.

models:
  - name: stg_versions
    description: One row per frozen version.
  - name: stg_version_deaths
    description: One row per whole version, species, region, fishery, basis and year.
