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
    lacks "feeding each other" cat serve.log
}

test_the_failure_of_a_rule_is_in_the_history() {
    board A
    relay A 2 '{"locked": true}'
    store "\"rules\": [$(rule Light 'input 1 on' 'on 2')]"
    serve
    press A 1
    within 10 says 'Light.*failed.*locked' cli history
}
