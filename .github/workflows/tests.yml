# Runs the README's test commands, on the oldest and the newest Python.
name: Tests
on: [push, pull_request]
permissions:
  contents: read

jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.x"]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.python }}
          check-latest: true
      - name: Test on Linux
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update -qq
          sudo apt-get install -y -qq fonts-noto-core poppler-utils qpdf
          python3 -m venv .venv && .venv/bin/pip install -q -e ".[test,ftps-server]" && .venv/bin/pytest
      # With CI set, a test fails without its fonts or PDF tools. Only Linux has them here, so elsewhere it may skip.
      - name: Test on macOS
        if: runner.os == 'macOS'
        run: |
          unset CI
          python3 -m venv .venv && .venv/bin/pip install -q -e ".[test,ftps-server]" && .venv/bin/pytest
      # The README says `py`, but that would not take the Python that was set up above.
      - name: Test on Windows
        if: runner.os == 'Windows'
        shell: cmd
        run: |
          set CI=
          python -m venv .venv && .venv\Scripts\pip install -q -e ".[test,ftps-server]" && .venv\Scripts\pytest
