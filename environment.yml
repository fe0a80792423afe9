# For conda and mamba: conda env create -f environment.yml
name: dogfish
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - pip
  - pip:
      - --constraint constraints.txt
      - --editable .[lab,test]
