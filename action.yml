name: partscount check
description: Fail the change that moves a failure rate or breaks a derating limit, and annotate the BOM line that did it.
branding:
  icon: check-circle
  color: blue

inputs:
  study:
    description: The study's folder, or its study.toml.
    default: boms
  base:
    description: A git revision to compare with, in place of rates.lock.json. For a pull request, HEAD^1 with fetch-depth 2.
    default: ""
  strict:
    description: Set to true to treat warnings as errors.
    default: "false"
  handbook:
    description: 217F2, 217D or FIDES2022. Overrides the study.
    default: ""
  method:
    description: count or stress. Overrides the study.
    default: ""
  vita:
    description: true or false, for ANSI/VITA 51.1. Overrides the study.
    default: ""
  temperature:
    description: The ambient in deg C, for part stress. Overrides the study.
    default: ""
  environment:
    description: A handbook environment, such as GB or SF. Overrides the study.
    default: ""
  quality:
    description: commercial, military or space. Overrides the study.
    default: ""
  python-version:
    description: The Python that runs partscount. The job's own Python is left as it is.
    default: "3.11"

runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v6
      with:
        python-version: ${{ inputs.python-version }}
        update-environment: false

    - id: install
      name: Install partscount
      shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
      run: |
        venv="$RUNNER_TEMP/partscount"
        "$PYTHON" -m venv "$venv"
        [[ -d $venv/bin ]] && bin="$venv/bin" || bin="$venv/Scripts"
        "$bin/python" -m pip install --quiet --constraint "$GITHUB_ACTION_PATH/requirements-dev.txt" "$GITHUB_ACTION_PATH"
        echo "command=$bin/partscount" >> "$GITHUB_OUTPUT"

    # The inputs reach the script as variables, so that none of them is ever read as shell code.
    - name: Check the rates
      shell: bash
      env:
        PARTSCOUNT: ${{ steps.install.outputs.command }}
        STUDY: ${{ inputs.study }}
        BASE: ${{ inputs.base }}
        STRICT: ${{ inputs.strict }}
        HANDBOOK: ${{ inputs.handbook }}
        METHOD: ${{ inputs.method }}
        VITA: ${{ inputs.vita }}
        TEMPERATURE: ${{ inputs.temperature }}
        ENVIRONMENT: ${{ inputs.environment }}
        QUALITY: ${{ inputs.quality }}
      run: |
        options=(--format github)
        if [[ $BASE ]]; then options+=("--base=$BASE"); fi
        if [[ $STRICT == true ]]; then options+=(--strict); fi
        if [[ $HANDBOOK ]]; then options+=("--handbook=$HANDBOOK"); fi
        if [[ $METHOD ]]; then options+=("--method=$METHOD"); fi
        case $VITA in
          true) options+=(--vita) ;;
          false) options+=(--no-vita) ;;
          "") ;;
          *) echo "The input vita must be true or false." >&2; exit 2 ;;
        esac
        if [[ $TEMPERATURE ]]; then options+=("--temperature=$TEMPERATURE"); fi
        if [[ $ENVIRONMENT ]]; then options+=("--environment=$ENVIRONMENT"); fi
        if [[ $QUALITY ]]; then options+=("--quality=$QUALITY"); fi
        "$PARTSCOUNT" check "${options[@]}" -- "$STUDY"
