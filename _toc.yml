# `dogfish build` adds the pages of chapters/updates that can run, before the last part.
format: jb-book
root: chapters/index
parts:
  - caption: Age and growth
    chapters:
      - file: chapters/ageing
      - file: chapters/growth
  - caption: Reference
    chapters:
      - file: chapters/references
