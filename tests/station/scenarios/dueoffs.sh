# shellcheck shell=bash disable=SC2154
# No off gets lost.

water() {
    board A
    store "\"rules\": [$(rule Water 'input 8 on' 'on 1;wait 10min;off 1')]"
    serve
    press A 8
    soon went A 1 on
}

test_a_rule_cut_short_by_a_signal_sends_its_off() {
    water
    end TERM
    went A 1 "on off"
}

test_a_rule_cut_short_by_a_pause_sends_its_off() {
    water
    cli rules pause
    soon went A 1 "on off"
}

test_the_valve_closes_when_serve_is_killed_beside_a_window() {
    water
    relaydeck w.json -platform offscreen >window.log 2>&1 &
    started+=("$!")
    soon says '"windows":1' attach_once
    cli rename 1 Valve
    end KILL
    soon went A 1 "on off"
    exits 0 cli check
}
attach_once() { { echo '{"type": "hello"}' && sleep 0.3; } | timeout 1 relaydeck-cli --workspace w.json attach; }

test_an_off_that_falls_into_an_unplug_is_sent_afterwards() {
    board A
    store '"sequences": [{"name": "Rinse", "script": "on 1\\nwait 2s\\noff 1"}]'
    serve
    start rinse sequence run Rinse
    soon went A 1 on
    tell A unplug
    exits 3 wait "$last"
    tell A replug
    soon went A 1 "on off"
}

test_a_pulse_ends_while_its_caller_is_stopped() {
    untimed_board
    start pulse pulse 1 1500ms
    soon went A 1 on
    kill -STOP "$last"
    soon went A 1 "on off"
}

test_a_scene_sends_the_offs_that_it_can() {
    board B
    board A
    cli on A/1
    cli scene save Day
    cli set A/2
    tell B unplug
    soon test ! -e B
    exits 3 cli scene apply Day
    went A 2 "on off"
    went A 1 "on off"
}

test_a_delayed_on_has_its_longest_time_on() {
    board A bv4111
    relay A 1 '{"longestOn": "1s"}'
    cli on 1 --after 1s
    soon went A 1 "on off"
}

test_the_longest_time_on_counts_across_a_crash() {
    board A
    relay A 1 '{"longestOn": "6s"}'
    serve
    cli on 1
    end_everything
    sleep 6
    serve
    within 3 went A 1 "on off"
}

test_a_full_disk_does_not_keep_a_pulse_from_running() {
    untimed_board
    serve
    prlimit --pid "$serving" --fsize=0:
    exits 0 cli pulse 1 300ms
    went A 1 "on off"
    said "before its off was in the journal"
}

test_a_start_up_action_cut_short_by_a_signal_sends_its_off() {
    board A
    store '"onStart": "on 1\\nwait 1h\\noff 1"'
    serve
    soon went A 1 on
    end TERM
    went A 1 "on off"
}

test_a_script_sends_its_off_when_its_board_is_back() {
    board A
    printf 'on 1\nwait 1s\noff 1\n' >rinse.txt
    start rinse run rinse.txt
    soon went A 1 on
    tell A unplug
    sleep 2
    tell A replug
    soon went A 1 "on off"
}

test_an_interrupted_script_sends_the_offs_of_what_it_switched_on_unless_told_not_to() {
    board A
    cli on 3
    printf 'on 1\nwait 1h\noff 1-3\n' >rinse.txt
    start rinse run rinse.txt
    soon went A 1 on
    end TERM "$last"
    went A 1 "on off"
    went A 3 on
    start rinse run rinse.txt --leave-on
    soon went A 1 "on off on"
    end TERM "$last"
    says "It leaves on: A/1" cat rinse.log
    went A 1 "on off on"
}

test_a_due_off_is_sent_although_the_workspace_is_damaged() {
    water
    end_everything
    echo '{"boards": [' >w.json
    exits 2 cli serve
    went A 1 "on off"
}

test_a_due_off_is_sent_although_the_workspace_was_renamed() {
    water
    end_everything
    mv w.json other.json
    relaydeck-cli --workspace other.json status
    went A 1 "on off"
}

test_a_limit_holds_for_a_relay_that_is_on_with_no_station() {
    board A
    cli on 1
    cli limit 1 1s
    soon went A 1 "on off"
}

test_a_boards_own_timer_is_listed_and_keeps_no_program_running() {
    board A
    cli pulse 1 10min
    test ! -e w.json.station
    says "by the board's timer" cli activities
    exits 1 cli wait-for relay 1 off --timeout 500ms
    soon test ! -e w.json.station
    went A 1 on
}

test_a_clean_stop_in_a_wait_for_sends_every_off() {
    board A lcus
    board B
    store "\"rules\": [$(rule Heat 'input B/1 on' 'on A/1;wait-for input B/2 on;off A/1'),\
        $(rule Water 'input B/1 on' 'pulse A/2 10min'), $(rule Feed 'input B/1 on' 'pulse A/3 10min')]"
    serve
    soon says "A .*online" cat serve.log
    press B 1
    soon went A 3 on
    sleep 1
    kill "$serving"
    wait "$serving"
    for relay in 1 2 3; do went A "$relay" "on off"; done
}

test_a_due_off_waits_for_its_board_although_the_workspace_is_damaged() {
    water
    end_everything
    echo '{"boards": [' >w.json
    tell A unplug
    soon test ! -e A
    exits 2 cli serve
    tell A replug
    soon went A 1 "on off"
}

test_a_due_off_is_sent_from_a_copy_of_its_workspace() {
    water
    cp w.json other.json
    end_everything
    relaydeck-cli --workspace other.json status
    went A 1 "on off"
}

test_a_delayed_off_outlives_its_terminal() {
    board A
    cli on 1
    start later off 1 --after 3s
    soon says "after its delay" cli activities
    end HUP "$last"
    soon went A 1 "on off"
}

test_anOnFromANewProgramSaysThatTheBoardsTimerStillRuns() {
    simulate A modbus --option model=waveshare
    cli add A --type modbus --port "$PWD/A" --option model=waveshare
    cli pulse 1 4s
    exits 0 cli on 1
    said "timer still runs: relay 1 goes off in [1-4] s"
}

test_a_due_off_is_sent_although_the_workspace_is_gone() {
    water
    end_everything
    rm w.json
    exits 2 cli serve
    said "There is no workspace"
    went A 1 "on off"
}

test_a_station_that_waits_for_an_off_takes_a_mended_workspace() {
    water
    end_everything
    mv w.json whole.json
    echo '{"boards": [' >w.json
    tell A unplug
    soon test ! -e A
    exits 2 cli list
    mv whole.json w.json
    says k8090 cli list
    tell A replug
    soon went A 1 "on off"
}
