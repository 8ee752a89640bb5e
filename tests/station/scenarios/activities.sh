# shellcheck shell=bash disable=SC2154
# Work is stopped by its identity, never by its text.

test_a_hold_ends_with_its_caller_after_a_rename() {
    board A
    cli rename 1 Pump
    serve
    start hold hold Pump --timeout 1h
    soon went A 1 on
    cli rename Pump Fan
    sleep 1
    end KILL "$last"
    soon went A 1 "on off"
}

test_an_interrupted_delay_leaves_the_pulse_of_another() {
    board A
    serve
    start pulse pulse 1 100h
    soon went A 1 on
    start delay off 1 --after 20s
    sleep 1.5
    end TERM "$last"
    sleep 0.5
    went A 1 on
}

test_each_hold_has_its_own_timeout() {
    board A
    serve
    start one hold 1 --timeout 60s
    soon went A 1 on
    sleep 1
    start two hold 2
    soon went A 2 on
    sleep 6
    went A 2 on
}

test_a_paused_hold_never_switches_on_again() {
    board A
    start hold hold 1 --timeout 2s
    soon went A 1 on
    kill -STOP "$last"
    soon went A 1 "on off"
    kill -CONT "$last"
    exits 3 wait "$last"
    went A 1 "on off"
}

test_any_caller_lists_and_stops_an_activity() {
    board A
    start pulse pulse 1 100h
    soon went A 1 on
    soon says '"kind":"pulse"' cli activities --json
    cli stop "$(cli activities | awk '$2 == "pulse" { print $1 }')"
    went A 1 "on off"
    exits 1 wait "$last"
    exits 2 cli stop 999
    soon test ! -e w.json.station
}

test_a_cycle_outlives_its_caller() {
    board A
    cli on 1
    expected=on
    for signal in HUP TERM KILL; do
        start cycle cycle 1 1s
        soon went A 1 "$expected off"
        end "$signal" "$last"
        expected+=" off on"
        soon went A 1 "$expected"
    done
}
