#!/bin/sh
# Checks the lower bounds in pyproject.toml: installs exactly those versions, with the newest of whatever
# they need, and runs every command and the fast tests. Usage, in the checkout: lowest.sh PYTHON FOLDER
set -eu

"$1" -m venv --clear "$2"
folder=$(cd "$2" && pwd)
"$folder/bin/python" - > "$folder/lowest.txt" <<'END'
import tomllib

with open("pyproject.toml", "rb") as file:
    for dependency in tomllib.load(file)["project"]["dependencies"]:
        name, lowest = dependency.split(">=")
        print(f"{name}=={lowest}")
END
"$folder/bin/python" -m pip install --quiet --disable-pip-version-check \
    --constraint "$folder/lowest.txt" --editable '.[test]'

reportgen() {
    echo "reportgen $*"
    "$folder/bin/reportgen" "$@" > /dev/null
}

reportgen --help
for command in serve build calc compare export new list schema; do
    reportgen "$command" --help
done
for subject in slurries pipes fittings keys; do
    reportgen list "$subject"
done
reportgen schema
reportgen new "$folder/new.yaml"
reportgen calc "$folder/new.yaml"
reportgen compare cases/farms/new-line.yaml cases/farms/new-line-revised.yaml
reportgen export cases/farms/barn-water.yaml --epanet "$folder/barn-water.inp"
reportgen build cases/farms --format html,pdf,xlsx --output "$folder/output"

# The tests of the page serve it.
"$folder/bin/pytest" -q -m "not pdf and not slow and not exhaustive"
"$folder/bin/pytest" -q -m slow tests/web/test_guards.py tests/web/test_saving.py
