models:
  - name: int_used_catch
    description: One row per programme, reason for leaving a set out, species and fate.
