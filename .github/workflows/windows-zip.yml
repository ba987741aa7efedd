# Builds the portable zip for whoever hosts the project, and tries it. It has not been run.
name: Windows zip
on:
  workflow_dispatch:
  push:
    tags: ["v*"]
permissions:
  contents: read
jobs:
  build:
    runs-on: windows-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - uses: mamba-org/setup-micromamba@v2
      - run: python scripts/build_windows_zip.py -o dist/cvcheck-windows.zip
      - name: Try it from a folder with a space in its name
        shell: cmd
        run: |
          python -m zipfile -e dist\cvcheck-windows.zip "%RUNNER_TEMP%\a folder" || exit /b 1
          cd /d "%RUNNER_TEMP%\a folder"
          call cvcheck.cmd init design.xlsx --lang ja || exit /b 1
          call cvcheck.cmd package design.xlsx -o package.zip --lang ja || exit /b 1
          call cvcheck.cmd verify package.zip
      - uses: actions/upload-artifact@v4
        with:
          name: cvcheck-windows
          path: dist/cvcheck-windows.zip
          compression-level: 0
