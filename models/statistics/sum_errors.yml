models:
  - name: sum_errors
    description: >-
      One row per sum and quantity, with the errors from sampling trips and from borrowing years.
