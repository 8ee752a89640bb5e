# shellcheck shell=bash disable=SC2154
# There is no way round the guard.

test_a_lock_stops_a_delayed_on() {
    board A
    serve
    start delay on 1 --after 3s
    sleep 1
    relay A 1 '{"locked": true}'
    exits 4 wait "$last"
    went A 1 ""
}

test_a_lock_cancels_a_delay_that_the_board_times() {
    board A bv4111
    serve
    cli on 1 --after 3s
    relay A 1 '{"locked": true}'
    sleep 4
    went A 1 ""
}

test_a_raw_frame_concerns_every_board_on_its_line() {
    board A relay55
    cli interlock add Blind 1,2
    exits 4 cli --type relay55 --port "$PWD/A" --address 9 send 55 01 13 00 00 00 03 --yes
    went A 1 ""
}

test_a_locked_relay_fails_only_a_scene_that_would_change_it() {
    board A
    cli on 2
    cli scene save Day
    cli set 3
    relay A 1 '{"locked": true}'
    cli scene apply Day
    went A 2 "on off on"
    exits 4 cli set 1
}
