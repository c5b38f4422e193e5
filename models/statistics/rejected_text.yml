models:
  - name: rejected_text
    description: One row per rejected row, with its text as the file has it.
