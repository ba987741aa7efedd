name: cvcheck
description: Check joint specifications, annotate each failure on its line, and write a job summary
inputs:
  paths:
    description: Specification files or folders, one to a line
    default: "."
  rules:
    description: A rule file or set to apply after the project's own
    default: ""
  fail-on-warning:
    description: Whether warnings fail the job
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
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    # Inputs reach the shell only through the environment, and -I keeps the checked repository off the import path.
    - name: Install cvcheck
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        PLUGINS: ${{ inputs.plugins }}
      run: |
        "$PYTHON" -I -m venv "$RUNNER_TEMP/cvcheck"
        PATH="$RUNNER_TEMP/cvcheck/bin:$RUNNER_TEMP/cvcheck/Scripts:$PATH"
        printf '%s\n' "$PLUGINS" > "$RUNNER_TEMP/cvcheck-plugins.txt"
        python -I -m pip install --quiet "$GITHUB_ACTION_PATH" -r "$RUNNER_TEMP/cvcheck-plugins.txt"
    - name: Check the joints
      shell: bash
      env:
        PATHS: ${{ inputs.paths }}
        RULES: ${{ inputs.rules }}
        STRICT: ${{ inputs.fail-on-warning }}
        SARIF: ${{ inputs.sarif }}
      run: |
        PATH="$RUNNER_TEMP/cvcheck/bin:$RUNNER_TEMP/cvcheck/Scripts:$PATH"
        arguments=(--format github --also "markdown=$GITHUB_STEP_SUMMARY")
        if [ -n "$RULES" ]; then arguments+=("--rules=$RULES"); fi
        if [ "$STRICT" != false ]; then arguments+=(--fail-on-warning); fi
        if [ -n "$SARIF" ]; then arguments+=(--also "sarif=$SARIF"); fi
        arguments+=(--)
        while IFS= read -r path; do
          if [ -n "$path" ]; then arguments+=("$path"); fi
        done <<< "$PATHS"
        cvcheck check "${arguments[@]}"
