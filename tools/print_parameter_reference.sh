#!/usr/bin/env bash
# Prints docs/parameters.md from the programs' own tables of keys.
# Run `./quickstart.sh test` first: it installs the Python package.
# Usage: tools/print_parameter_reference.sh [folder of the programs] > docs/parameters.md
set -euo pipefail
programs=${1:-build/bin}
cat <<'END'
# Parameters

Every key of every program. `tools/print_parameter_reference.sh` generates this page from the code.
[Basics](basics.md#input-files) gives the syntax. In a section's name, `*` stands for a name of your choice.

END
"$programs/shale" keys
"$programs/dealii_app" --keys
PYTHONPATH=$programs/../tests/site "${PYTHON:-$programs/../venv/bin/python3}" -m shale.well --keys
