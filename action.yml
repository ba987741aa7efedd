name: cvcheck
description: Check joint specifications, annotate each failure on its line, and write a job summary
inputs:
  paths:
    description: Specification files or folders, one to a line
    default: "."
  rules:
    description: A rule file or set to apply after the project's own
    default: ""
  fail-on-looser:
    description: Whether the job fails if the repository's rules are looser than the built-in ones with `rules`. Recommended
    default: "false"
  fail-on-warning:
    description: Whether warnings fail the job
    default: "false"
  no-waivers:
    description: Whether a waived check fails the job all the same
    default: "false"
  sarif:
    description: Where to write SARIF, if anywhere
    default: ""
  plugins:
    description: pip requirements of plugins to install, one to a line
    default: ""
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: "3.12"
        update-environment: false
    # Inputs reach the shell only through the environment, and -I keeps the checked repository off the import path.
    # The job's own Python is left as it is, so each step tells this one where its shared library is.
    - id: install
      name: Install cvcheck
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PLUGINS: ${{ inputs.plugins }}
      run: |
        library="$(dirname "$PYTHON")/../lib"
        export LD_LIBRARY_PATH="$library${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        "$PYTHON" -I -m venv --clear "$RUNNER_TEMP/cvcheck"
        scripts="$RUNNER_TEMP/cvcheck/bin"
        if [ "$RUNNER_OS" = Windows ]; then scripts="$RUNNER_TEMP/cvcheck/Scripts"; fi
        printf 'scripts=%s\nlibrary=%s\n' "$scripts" "$library" >> "$GITHUB_OUTPUT"
        printf '%s\n' "$PLUGINS" > "$RUNNER_TEMP/cvcheck-plugins.txt"
        "$scripts/python" -I -m pip install --quiet "$GITHUB_ACTION_PATH" -r "$RUNNER_TEMP/cvcheck-plugins.txt"
    - name: Check the joints
      shell: bash
      env:
        SCRIPTS: ${{ steps.install.outputs.scripts }}
        LIBRARY: ${{ steps.install.outputs.library }}
        PATHS: ${{ inputs.paths }}
        RULES: ${{ inputs.rules }}
        LOOSER: ${{ inputs.fail-on-looser }}
        STRICT: ${{ inputs.fail-on-warning }}
        AUDIT: ${{ inputs.no-waivers }}
        SARIF: ${{ inputs.sarif }}
      run: |
        export LD_LIBRARY_PATH="$LIBRARY${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}"
        arguments=(--format github --also "markdown=$GITHUB_STEP_SUMMARY")
        if [ -n "$RULES" ]; then arguments+=("--rules=$RULES"); fi
        if [ "$LOOSER" != false ]; then arguments+=(--fail-on-looser); fi
        if [ "$STRICT" != false ]; then arguments+=(--fail-on-warning); fi
        if [ "$AUDIT" != false ]; then arguments+=(--no-waivers); fi
        if [ -n "$SARIF" ]; then arguments+=(--also "sarif=$SARIF"); fi
        arguments+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then arguments+=("$path"); fi
        done <<< "$PATHS"
        "$SCRIPTS/cvcheck" check "${arguments[@]}"
