# shellcheck shell=bash disable=SC2154
# The station of another workspace holds the port.

other() { relaydeck-cli --workspace other.json "$@"; }

# Pump is relay 5 where it is served, and relay 1 for the caller.
two_pumps() {
    board A
    other add Mine --type k8090 --port "$PWD/A"
    other rename 1 Pump
    cli rename 5 Pump
    serve
}

test_a_foreign_callers_names_are_its_own() {
    two_pumps
    other on Pump
    test "$(other get Pump)" = on
    printf '# Rinse\n\noff Pump\nwait-for relay Pump off\ntoggle Mine/2\n' | other run -
    went A 1 "on off"
    went A 2 on
    went A 5 ""
}

test_a_foreign_callers_script_fails_with_its_own_line() {
    two_pumps
    printf '# Rinse\n\nwait-for relay Pump on --timeout 100ms\n' >rinse.txt
    exits 1 other run rinse.txt
    said "rinse.txt: line 3"
}

test_a_foreign_callers_scene_is_not_the_holders() {
    board A
    cp w.json other.json
    other scene save Day
    cli on 4
    cli scene save Day
    cli off 4
    serve
    exits 3 other scene apply Day
    said "another workspace"
    went A 4 "on off"
}

test_a_foreign_hold_lapses_when_its_caller_is_stopped() {
    two_pumps
    relaydeck-cli --workspace other.json hold Pump --timeout 2s >hold.log 2>&1 &
    started+=("$!")
    soon went A 1 on
    kill -STOP "$!"
    soon went A 1 "on off"
}

test_a_foreign_caller_is_refused_if_only_it_knows_of_a_lock() {
    two_pumps
    other on 2
    other interlock add Blind 3,4
    exits 3 other on 3
    other all-off
    went A 2 "on off"
    went A 3 ""
}

test_a_foreign_watcher_hears_that_its_board_was_removed() {
    two_pumps
    relaydeck-cli --workspace other.json watch >watch.log 2>&1 &
    started+=("$!")
    soon grep -q online watch.log
    cli remove A
    exits 3 wait "$!"
    grep -q "A was removed" watch.log
}

test_commands_of_two_workspaces_share_a_port_at_once() {
    board A
    cp w.json other.json
    callers=()
    for number in 1 2 3 4; do
        cli toggle "$number" >"w$number.log" 2>&1 &
        callers+=("$!")
        other toggle $((number + 4)) >"o$number.log" 2>&1 &
        callers+=("$!")
    done
    for caller in "${callers[@]}"; do wait "$caller"; done
    for number in {1..8}; do went A "$number" on; done
}

test_a_foreign_caller_is_refused_if_only_it_knows_that_a_relay_is_normally_closed() {
    two_pumps
    sed -i 's/"name": "Pump"/&, "normallyClosed": true/' other.json
    exits 3 other cycle Pump 100ms
    went A 1 ""
}
