- id: cvcheck
  name: cvcheck
  description: Check joint specifications against the design rules
  language: python
  entry: cvcheck check
  args: ["."]
  # A verdict also depends on data and rule files, and on files that a commit deletes, so the hook always checks all.
  pass_filenames: false
  always_run: true
