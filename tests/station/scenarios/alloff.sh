# shellcheck shell=bash disable=SC2154
# All off needs nothing to be healthy.

test_no_queued_firing_undoes_it() {
    board A
    store "\"rules\": [$(rule Light 'input 1 on' 'on 5;wait 1h;off 5')]"
    serve
    press A 1
    soon went A 5 on
    press A 1
    soon went A 1 "on off"
    sleep 0.5
    cli all-off
    sleep 1
    went A 5 "on off"
}

test_it_works_from_cron() {
    board A
    serve
    cli on 1
    env -i PATH="$PATH" HOME="$PWD" relaydeck-cli --workspace "$PWD/w.json" all-off
    went A 1 "on off"
}

test_it_works_with_a_typo_in_the_workspace() {
    board A
    serve
    cli rename 1 Pump
    cli on 1
    echo '{"boards": [' >w.json
    exits 0 cli all-off
    went A 1 "on off"
    cli on 1
    end TERM
    exits 2 cli all-off
    said "may have missed one"
    went A 1 "on off on off"
}

test_it_waits_for_no_stopped_program() {
    board A
    board B
    cli on A/1,B/1
    relaydeck-cli --workspace other.json watch --type k8090 --port "$PWD/A" >other.log 2>&1 &
    started+=("$!")
    soon grep -q online other.log
    kill -STOP "$!"
    start off all-off
    within 4 went B 1 "on off"
    wait "$last"
    went A 1 "on off"
}

test_it_does_not_grow_with_interlocks() {
    for number in {1..256}; do
        boards+="{\"name\": \"B$number\", \"type\": \"k8090\", \"port\": \"sim\"},"
        interlocks+="{\"name\": \"I$number\", \"relays\": \"B$number/1, B$((number % 256 + 1))/2\"},"
    done
    echo "{\"version\": 1, \"boards\": [${boards%,}], \"interlocks\": [${interlocks%,}]}" >w.json
    timeout 25 relaydeck-cli --workspace w.json all-off
}
