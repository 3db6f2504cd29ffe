# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the project's root.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build_packages=(gcc:cc libc6-dev make:make cmake:cmake libflint-dev libgmp-dev libprimesieve-dev zlib1g-dev)
# shellcheck disable=SC2034
test_packages=("${build_packages[@]}" g++:c++ libgtest-dev python3:python3 graphviz:dot)
# shellcheck disable=SC2034
clang_packages=("${test_packages[@]}" clang:clang libclang-rt-dev libomp-dev)

export CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
if command -v ninja >/dev/null; then
    export CMAKE_GENERATOR=${CMAKE_GENERATOR:-Ninja}
fi

# Runs a command, and shows its output only if it fails.
quietly() {
    local output
    output=$("$@" 2>&1) || {
        printf '%s\n' "$output" >&2
        return 1
    }
}

# The sanitizers of older compilers fail at random where a kernel spreads addresses widely.
with_fixed_addresses() {
    if setarch --addr-no-randomize true 2>/dev/null; then
        setarch --addr-no-randomize "$@"
    else
        "$@"
    fi
}

# Takes PACKAGE, or PACKAGE:PROGRAM where a program on the PATH will do as well.
is_installed() {
    [[ $1 == *:* ]] && command -v "${1#*:}" >/dev/null && return
    [[ $(dpkg-query --show --showformat '${db:Status-Status}' "${1%:*}" 2>/dev/null) == installed* ]]
}

# Installs the Debian packages that are missing. Where it may not, it names them and goes on: they
# may be there in another form, and if not, the next step says so.
need_packages() {
    local missing=() as_root=() package
    for package in "$@"; do
        is_installed "$package" || missing+=("${package%:*}")
    done
    ((${#missing[@]})) || return 0
    if ! command -v apt-get >/dev/null; then
        echo "This needs your system's equivalents of the Debian packages ${missing[*]}." >&2
        return 0
    fi
    echo "Installing ${missing[*]}" >&2
    if ((EUID != 0)); then
        as_root=(sudo)
        [[ -t 0 ]] || as_root+=(--non-interactive)
    fi
    local apt=("${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get -o DPkg::Lock::Timeout=120)
    local install=(install --yes --no-install-recommends "${missing[@]}")
    # The lists of packages are fetched only if the present ones do not serve.
    "${apt[@]}" "${install[@]}" &>/dev/null && return
    quietly "${apt[@]}" update || true
    quietly "${apt[@]}" "${install[@]}" ||
        echo "That failed. As root, run: apt-get install --no-install-recommends ${missing[*]}" >&2
}

# Makes a Python environment in a folder, with the packages of a requirements file.
make_environment() {
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    python3 -m venv "$1"
    quietly "$1/bin/pip" install --requirement "$2"
}
