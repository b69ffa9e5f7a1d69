#!/bin/sh
# Installs what pip cannot, where apt can be used; otherwise prints the line to run.
# It never fails: without Pango the HTML is still built, and without a browser its tests are skipped.

has_library() {
    { /sbin/ldconfig -p || ls /opt/homebrew/lib /usr/local/lib; } 2>/dev/null | grep -q "$1"
}

missing=""
case "$1" in
pdf)
    has_library libpango-1.0 || missing="$missing libpango-1.0-0"
    has_library libpangoft2-1.0 || missing="$missing libpangoft2-1.0-0"
    has_library libharfbuzz-subset || missing="$missing libharfbuzz-subset0"
    with_brew="brew install pango"
    ;;
venv)
    "$2" -c "import ensurepip" 2>/dev/null || missing=" python3-venv"
    with_brew="brew install python"
    ;;
browser)
    command -v chromium >/dev/null || command -v google-chrome >/dev/null || missing=" chromium"
    with_brew="brew install --cask chromium"
    ;;
esac
[ -z "$missing" ] && exit 0

if command -v apt-get >/dev/null; then
    as_root=""
    [ "$(id -u)" = 0 ] || as_root="sudo -n"
    if $as_root true 2>/dev/null; then
        $as_root apt-get update -qq
        # shellcheck disable=SC2086
        $as_root env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing && exit 0
    fi
    echo "Please run: sudo apt-get install$missing" >&2
elif [ "$(uname)" = Darwin ]; then
    echo "Please run: $with_brew" >&2
else
    echo "Please install your system's packages for:$missing" >&2
fi
