name: Test

on:
  push:
    branches: [main]
  pull_request:

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      matrix:
        python: ["3.11", "3.13"]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          # .ci/run runs the main job on the first two, the oldest and the newest, and the tests on the last.
          python-version: |
            3.11
            3.15
            ${{ matrix.python }}
          cache: pip
          cache-dependency-path: envs/lock-dev.txt
      - run: bash .ci/run
