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
  sha256:
    description: The hash that the released archive must have, in place of the one in the release's own list
    default: ""
runs:
  using: composite
  # Inputs go through the environment, so that none is read as a command.
  steps:
    - id: release
      shell: bash
      env:
        REPOSITORY: ${{ github.action_repository }}
        SHA256: ${{ inputs.sha256 }}
      run: |
        releases=${REPOSITORY:+$GITHUB_SERVER_URL/$REPOSITORY/releases/download}
        found=$(bash "$GITHUB_ACTION_PATH/release/fetch" "$releases" "$RUNNER_TEMP/tierce/bin" "$SHA256")
        source=$(bash "$GITHUB_ACTION_PATH/release/source-hash")
        echo "found=$found" >>"$GITHUB_OUTPUT"
        echo "key=tierce-$RUNNER_OS-$RUNNER_ARCH-${ImageOS:-}-$source" >>"$GITHUB_OUTPUT"
        echo "$RUNNER_TEMP/tierce/bin" >>"$GITHUB_PATH"
    - id: cache
      if: steps.release.outputs.found != 'true'
      uses: actions/cache/restore@v5
      with:
        path: ${{ runner.temp }}/tierce
        key: ${{ steps.release.outputs.key }}
    - if: steps.release.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      shell: bash
      run: |
        # In the workspace, a rust-toolchain.toml would choose the compiler.
        cd "$GITHUB_ACTION_PATH"
        # CaDiCaL does not build with MSVC.
        if [[ $RUNNER_OS == Windows ]]; then
          export CARGO_BUILD_TARGET=x86_64-pc-windows-gnu
          rustup target add "$CARGO_BUILD_TARGET"
        fi
        cargo install --locked --path . --root "$RUNNER_TEMP/tierce"
    # Before the gate: actions/cache itself would save only if the whole job passed.
    - if: steps.release.outputs.found != 'true' && steps.cache.outputs.cache-hit != 'true'
      uses: actions/cache/save@v5
      with:
        path: ${{ runner.temp }}/tierce
        key: ${{ steps.release.outputs.key }}
    - shell: bash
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
