# shellcheck shell=bash disable=SC2154
# An edit breaks nothing that refers to what it changes.

test_a_rule_follows_a_rename() {
    board A
    cli rename 2 Pump
    store "\"rules\": [$(rule Fill 'input 1 on' 'on Pump')]"
    cli rename Pump "Pump, left"
    cli rename 3 Pump
    serve
    press A 1
    soon went A 2 on
    went A 3 ""
}

test_a_rule_outlives_a_second_board() {
    board A
    store "\"rules\": [$(rule Fill 'input 1 on' 'on 5')]"
    board B
    serve
    cli status >/dev/null
    press A 1
    soon went A 5 on
}

test_a_relay_can_take_the_name_that_another_has_given_up() {
    board A
    cli rename 2 Fan
    cli rename 1 "Relay 2"
    cli on "Relay 2"
    went A 1 on
}

test_an_interlock_follows_a_rename() {
    board A
    cli rename 3 Up
    store '"interlocks": [{"name": "Blind", "relays": "Up, 4"}]'
    cli rename Up Raise
    exits 4 cli on 3,4
}

test_a_file_that_is_empty_for_a_moment_drops_no_relay() {
    board A
    serve
    start hold hold 1
    soon went A 1 on
    cp w.json copy.json
    : >w.json
    sleep 1.5
    cat copy.json >w.json
    sleep 1
    went A 1 on
}

test_a_broken_rule_is_named_and_the_rest_run() {
    board A
    board B
    store "\"rules\": [$(rule Far 'input A/1 on' 'on B/1'), $(rule Near 'input A/1 on' 'on A/2')]"
    exits 0 cli remove B
    said 'breaks rule "Far"'
    says "Far.*broken" cli rules list
    exits 2 cli check
    serve
    press A 1
    soon went A 2 on
}
