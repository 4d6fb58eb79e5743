# shellcheck shell=bash
# Installs the Python and JavaScript tools, and puts the Python ones on PATH. Source it from the top folder.

for tool in cargo python3 npm; do
    command -v "$tool" >/dev/null || { echo "$tool is needed and was not found" >&2; exit 1; }
done

# usage: when_changed STAMP COMMAND FILE... Runs the command if the files have changed since it last succeeded.
when_changed() {
    local stamp=$1 inputs
    inputs=$(cat "${@:3}" | cksum)
    [[ -f $stamp && $(<"$stamp") == "$inputs" ]] || { "$2"; echo "$inputs" >"$stamp"; }
}

install_python_tools() {
    python3 -m venv .tools/venv
    .tools/venv/bin/pip install --quiet --disable-pip-version-check --requirement tests/python/requirements.txt
}

install_node_tools() {
    npm --prefix tests/browser ci --no-audit --no-fund
}

when_changed .tools/venv/.installed install_python_tools {tests/python,examples/python-worker}/requirements.txt
when_changed tests/browser/node_modules/.installed install_node_tools tests/browser/package{,-lock}.json
export PATH="$PWD/.tools/venv/bin:$PATH"
