models:
  - name: stg_group_members
    description: One row per species group and member.
