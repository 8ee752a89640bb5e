# shellcheck shell=bash
# What the scenarios are written in. Each is a function test_NAME, which runs in an empty folder
# with the real programs on its PATH, and fails at its first command that does.
set -eE
trap 'echo "FAILED at line $LINENO: $BASH_COMMAND"; tail -n 15 ./*.log' ERR
started=()

clean_up() {
    trap - ERR
    kill -CONT "${started[@]}" 2>/dev/null || true
    kill "${started[@]}" 2>/dev/null || true
    cli quit >/dev/null 2>&1 || true
    wait
}
trap clean_up EXIT

cli() { relaydeck-cli --workspace w.json "$@"; }

# start NAME ARGUMENTS: the command line in the background. Its id is in $last, its words in NAME.log.
start() {
    relaydeck-cli --workspace w.json "${@:2}" >"$1.log" 2>&1 &
    last=$!
    started+=("$last")
}

serve() {
    start serve serve
    serving=$last
    soon grep -q Link serve.log
}

# end SIGNAL [ID]: of serve, unless another is given.
end() {
    kill "-$1" "${2:-$serving}"
    wait "${2:-$serving}" 2>/dev/null || true
}

# simulate NAME TYPE [OPTIONS]: a simulated board at ./NAME.
simulate() {
    mkfifo "$1.in"
    relaydeck-sim "${@:2}" --link "$PWD/$1" <>"$1.in" >"$1.log" &
    started+=("$!")
    soon test -e "$1"
}

# board NAME [TYPE]: the same, and in the workspace.
board() {
    simulate "$1" "${2:-k8090}"
    cli add "$1" --type "${2:-k8090}" --port "$PWD/$1"
}

# It has no timers, so the computer times every pulse.
untimed_board() {
    simulate A relay55 --fault only-13h
    cli add A --type relay55 --port "$PWD/A" --option kind=13h --assume-last
    cli set none
}

# The ids of the processes that this scenario's workspace has with that flag.
processes() { pgrep -f -- "relaydeck-cli $1 $(realpath .)/w.json\$"; }
standby() { processes --standby; }

# As when the computer loses its power: nothing is left to send an off.
end_everything() {
    soon standby >/dev/null
    kill -KILL "$(standby)"
    end KILL
}

tell() { echo "$2" >"$1.in"; }
press() { tell "$1" "press $2"$'\n'"release $2"; }

# Each of these edits the file by hand. relay BOARD NUMBER JSON gives a board its only preferences.
store() { sed -i "0,/{/s|{|{$1,|" w.json; }
relay() { sed -i "s|\"name\": \"$1\",|&\"relays\": {\"$2\": $3},|" w.json; }
rule() { printf '{"name": "%s", "when": "%s", "script": "%s"%s}' "$1" "$2" "${3//;/\\\\n}" "$4"; }

within() {
    local deadline=$((SECONDS + $1))
    until "${@:2}"; do
        ((SECONDS <= deadline)) || return 1
        sleep 0.05
    done
}
soon() { within 20 "$@"; }

# What the board's true relay has done: "on off".
edges() { sed -n "s/.*relay $2 //p" "$1.log" | xargs; }
went() { [[ $(edges "$1" "$2") == "$3" ]]; }

# exits CODE COMMAND: its words are in said.log.
exits() {
    local code=0
    "${@:2}" >said.log 2>&1 || code=$?
    ((code == $1))
}
said() { grep -q -- "$1" said.log; }
says() { "${@:2}" 2>&1 | grep -- "$1" >/dev/null; }
lacks() { ! says "$@"; }
gone() { ! kill -0 "$1" 2>/dev/null; }
