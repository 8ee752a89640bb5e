# shellcheck shell=bash disable=SC2154
# Programs do not stand in each other's way.

test_a_watcher_with_a_full_pipe_holds_nothing_up() {
    board A
    relay A 1 '{"longestOn": "1s"}'
    mkfifo pipe
    exec 9<>pipe
    relaydeck-cli --workspace w.json watch >pipe &
    started+=("$!")
    read -r -u 9 _
    timeout 0.5 cat /dev/zero >pipe || true
    cli on 1,2
    soon went A 1 "on off"
    cli all-off
    went A 2 "on off"
    kill -KILL "$!"
}

test_serve_goes_on_with_its_log_on_a_full_disk() {
    board A
    store "\"onStart\": \"on 8\", \"rules\": [$(rule Light 'input 1 on' 'on 2')]"
    relaydeck-cli --workspace w.json serve >/dev/full 2>&1 &
    started+=("$!")
    soon went A 8 on
    sleep 0.5
    press A 1
    soon went A 2 on
}

test_a_stopped_station_is_woken() {
    board A
    serve
    kill -STOP "$serving"
    cli on 1
    went A 1 on
}

test_two_watchers_block_no_command() {
    board A
    board B
    cli on A/1,B/1
    start one watch --board A
    start two watch --board B
    soon grep -q online one.log
    soon grep -q online two.log
    cli off A/1,B/1
    went A 1 "on off"
    went B 1 "on off"
}

test_twelve_callers_at_once_each_switch_once() {
    board A
    board B bv4111
    callers=()
    for number in 1 2 3 4 5 6; do
        start "a$number" pulse "A/$number" 300ms
        callers+=("$last")
        start "b$number" toggle "B/$number"
        callers+=("$last")
    done
    for caller in "${callers[@]}"; do wait "$caller"; done
    for number in 1 2 3 4 5 6; do
        went A "$number" "on off"
        went B "$number" on
    done
}

test_a_second_serve_goes_on_with_no_start_up_action() {
    board A
    store "\"onStart\": \"toggle 8\", \"rules\": [$(rule Light 'input 1 on' 'on 2')]"
    serve
    soon went A 8 on
    start second serve
    soon grep -q online second.log
    end KILL
    soon is_online_again second.log
    press A 1
    soon went A 2 on
    went A 8 on
}
is_online_again() { sed -n '/offline/,$p' "$1" | grep -q 'Link  *online'; }

test_a_command_returns_only_when_its_station_has_gone() {
    board A
    cli on 1
    test "$(echo w.*)" = "w.history.sqlite w.json"
}

test_quit_ends_the_station_and_its_clients() {
    board A
    store '"onQuit": "on 7"'
    serve
    start watch watch
    soon grep -q online watch.log
    cli quit
    wait "$serving"
    wait "$last"
    went A 7 on
    test ! -e w.json.station
    exits 3 cli attach
}

test_a_scan_goes_through_the_running_station() {
    board A bv4111
    serve
    says '^d ' cli scan --type bv4111 --port "$PWD/A"
}

test_get_prints_only_the_value() {
    board A
    cli on 2
    test "$(cli get 2) $(cli get 3)" = "on off"
    exits 3 cli get input 1
    said '^unknown$'
}
