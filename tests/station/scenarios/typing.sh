# shellcheck shell=bash
# What a shell hands to the command line, and what the command line offers a shell.

test_aNegativeAmountIsNoOption() {
    cli add Loft --type modbus --port sim --option 'registers=input 1 signed x0.1 in °C from -40 to 0'
    for level in -5°C -5,5C -.5 '-5 °C' −5°C; do
        cli wait-for analog 1 below "$level" --timeout 5s
    done
    exits 1 cli wait-for analog 1 below -30°C --timeout 100ms
}

test_completionOffersWholeNames() {
    local names=('Valve 2" main' 'Valve 2' "Vat {it's} \\ \$x") number opening word offered
    cli add Bench --type k8090 --port sim
    for number in 1 2 3; do cli rename "$number" "${names[number - 1]}"; done
    # shellcheck source=/dev/null
    . "$(dirname "${BASH_SOURCE[0]}")/../../../resources/completion.bash"
    for opening in '' \' \"; do
        COMP_WORDS=(relaydeck-cli --workspace w.json on "${opening}Va")
        COMP_CWORD=4
        (set +eE && trap - ERR && _relaydeck relaydeck-cli Va on && printf '%s\n' "${COMPREPLY[@]}") >offers.log
        offered=()
        while IFS= read -r word; do eval "offered+=($opening$word$opening)"; done <offers.log
        [[ ${offered[*]@Q} == "${names[*]@Q}" ]]
    done
}

# offers WORDS: what completion offers after them, on one line.
offers() {
    COMP_WORDS=(relaydeck-cli --workspace w.json "$@" '')
    COMP_CWORD=$(($# + 3))
    (set +eE && trap - ERR && _relaydeck relaydeck-cli '' "${COMP_WORDS[-2]}" && echo "${COMPREPLY[*]}")
}

test_completionFollowsTheUsages() {
    cli add Bench --type k8090 --port sim
    cli rename 1 Pump
    cli scene save Night
    # shellcheck source=/dev/null
    . "$(dirname "${BASH_SOURCE[0]}")/../../../resources/completion.bash"
    [[ " $(offers) " == *" accept-board "*" wait-for "* ]]
    [[ $(offers scene) == "apply list remove save" ]]
    [[ $(offers scene apply) == Night ]]
    [[ $(offers assume) == "last off" ]]
    [[ $(offers swap-ports Bench) == Bench ]]
    [[ $(offers interlock add Blind) == "all Pump" ]]
    [[ $(offers wait-for relay) == "all Pump" ]]
    [[ -z $(offers add) ]]
}
