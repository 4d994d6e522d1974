# For conda users: the same pinned packages as `make` installs.
name: csci
channels:
  - conda-forge
  - nodefaults
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r lock.txt
