name: Tierce gate
description: Fail unless every SAT or UNSAT claim in the repository has a certificate that checks
inputs:
  paths:
    description: The folders and files to search, one a line
    default: .
  shard:
    description: Take only part I of N, as I/N
    default: 1/1
  timeout:
    description: The seconds that one check may take
    default: "3600"
  checker:
    description: The command of a second checker, which must accept every proof too
    default: ""
  allow-empty:
    description: Pass if there is no claim at all
    default: "false"
runs:
  using: composite
  steps:
    - id: source
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH"
        echo "hash=$(find Cargo.* src -type f | sort | xargs cat | git hash-object --stdin)" >>"$GITHUB_OUTPUT"
    - id: cache
      uses: actions/cache@v4
      with:
        path: ${{ runner.temp }}/tierce
        key: tierce-${{ runner.os }}-${{ runner.arch }}-${{ steps.source.outputs.hash }}
    - if: steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: cargo install --locked --path "$GITHUB_ACTION_PATH" --root "$RUNNER_TEMP/tierce"
    - shell: bash
      # Inputs go through the environment, so that none is read as a command.
      env:
        GATE_PATHS: ${{ inputs.paths }}
        GATE_SHARD: ${{ inputs.shard }}
        GATE_TIMEOUT: ${{ inputs.timeout }}
        GATE_CHECKER: ${{ inputs.checker }}
        GATE_ALLOW_EMPTY: ${{ inputs.allow-empty }}
      run: |
        args=(--format github --shard "$GATE_SHARD" --timeout "$GATE_TIMEOUT")
        if [[ $GATE_ALLOW_EMPTY == true ]]; then args+=(--allow-empty); fi
        if [[ -n $GATE_CHECKER ]]; then args+=("--checker=$GATE_CHECKER"); fi
        args+=(--)
        while IFS= read -r path; do
          if [[ -n $path ]]; then args+=("$path"); fi
        done <<<"$GATE_PATHS"
        "$RUNNER_TEMP/tierce/bin/tierce" gate "${args[@]}"
