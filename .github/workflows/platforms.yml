# For whoever hosts the project. It fits GitHub's schema, but has not been run.
name: Windows and macOS
on: [push, pull_request]
permissions:
  contents: read
jobs:
  tests:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - name: Keep line ends as committed
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - name: Install Pango with MSYS2
        if: runner.os == 'Windows'
        run: |
          C:\msys64\usr\bin\bash -lc 'pacman -S --noconfirm mingw-w64-ucrt-x86_64-pango'
          Add-Content $env:GITHUB_ENV 'WEASYPRINT_DLL_DIRECTORIES=C:\msys64\ucrt64\bin'
      - name: Install Pango with Homebrew
        if: runner.os == 'macOS'
        run: brew install pango
      - run: python -m pip install -e ".[test]"
      # macOS drops DYLD_ variables on the way into a shell, so this one is set inside it.
      - name: Run the tests
        shell: bash
        run: |
          if [ "$RUNNER_OS" = macOS ]; then export DYLD_FALLBACK_LIBRARY_PATH="$(brew --prefix)/lib"; fi
          python -m pytest -q -n auto
  pip-only:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - run: python -m pip install .
      - run: cvcheck package examples/outfitting -o submission.zip --date 2027-01-15 --lang ja --engine plutoprint
      - run: cvcheck verify submission.zip
