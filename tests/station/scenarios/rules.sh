# shellcheck shell=bash disable=SC2154
# Rules do what they say, and say what they did.

press_four_times() {
    board A
    store "\"rules\": [$(rule Stairs 'input 8 on' 'on 1;wait 3s;off 1' ", \"again\": \"$1\"")]"
    serve
    for _ in 1 2 3 4; do
        press A 8
        sleep 0.15
    done
    soon went A 1 "on off"
    sleep 0.5
    went A 1 "on off"
}

test_a_rule_fired_again_can_restart() { press_four_times restart; }

test_a_rule_fired_again_can_ignore_that() {
    press_four_times ignore
    soon says '"Stairs" was skipped' cli history
}

test_rules_that_form_no_loop_are_not_stopped() {
    board A
    store "\"rules\": [$(rule Flip 'input 8 on' 'toggle 1'), $(rule Echo 'relay 1 changes' 'wait 300ms;toggle 2')]"
    serve
    for _ in {1..15}; do
        press A 8
        sleep 0.25
    done
    soon went A 2 "$(printf "on off %.0s" {1..7})on"
    lacks "triggering each other" cat serve.log
}

test_the_failure_of_a_rule_is_in_the_history() {
    board A
    relay A 2 '{"locked": true}'
    store "\"rules\": [$(rule Light 'input 1 on' 'on 2')]"
    serve
    press A 1
    within 10 says 'Light.*failed.*locked' cli history
}

test_a_rule_from_the_shell_runs_at_once_and_its_runs_outlive_serve() {
    board A
    serve
    cli rule add Light --when 'input 8 on' --if 'relay 2 off' --do 'pulse 1 100ms'
    press A 8
    soon went A 1 "on off"
    cli on 2
    press A 8
    soon says '"lastReason":"Relay 2 was on."' cli rules list --json
    end TERM
    says '"lastResult":"skipped"' cli rules list --json
    went A 1 "on off"
}

test_wait_for_returns_when_it_is_so_with_or_without_a_station() {
    board A
    for button in 1 2; do
        start waiting wait-for input "$button" on
        soon says wait-for cli activities
        tell A "press $button"
        wait "$last"
        ((button == 2)) || serve
    done
}

test_a_sequence_comes_from_a_file_or_a_pipe() {
    board A
    printf '\xef\xbb\xbfON 1\r\n\r\nwait 0,1 s\r\noff 1\r\n' >cycle.txt
    cli sequence add "Power cycle" cycle.txt
    echo 'on Fan' | exits 2 cli sequence add Bad -
    said "line 1"
    echo 'on 2' | cli sequence add Two -
    cli sequence run "Power cycle"
    went A 1 "on off"
    says '"lastResult":"done"' cli sequence list --json
    cli sequence remove two
    lacks Two cli sequence list
}
