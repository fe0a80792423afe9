# `dogfish build` adds the pages of chapters/updates that can run, before the last part.
format: jb-book
root: chapters/index
parts:
  - caption: Introduction
    chapters:
      - file: chapters/introduction
  - caption: Life history
    chapters:
      - file: chapters/life_history
  - caption: Age and growth
    chapters:
      - file: chapters/ageing
      - file: chapters/growth
  - caption: Demography
    chapters:
      - file: chapters/demography
      - file: chapters/reproductive_value
      - file: chapters/sixty_years
  - caption: Diet
    chapters:
      - file: chapters/diet
  - caption: Gillnet calibration
    chapters:
      - file: chapters/gillnet
  - caption: Metapopulation
    chapters:
      - file: chapters/tagging
      - file: chapters/metapopulation
  - caption: Reference
    chapters:
      - file: chapters/scorecard
      - file: chapters/your_data
      - file: chapters/your_stock
      - file: chapters/glossary
      - file: chapters/api
      - file: chapters/references
