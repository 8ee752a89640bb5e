# shellcheck shell=bash disable=SC2154
# Alarms on the real programs, with a real web server.

web_server() {
    /usr/bin/python3 "$(dirname "${BASH_SOURCE[0]}")/../../support/webserver.py" >web.log &
    started+=("$!")
    soon test -s web.log
    web=http://127.0.0.1:$(head -n 1 web.log)
}

test_a_frost_reaches_a_server_and_is_listed_after_a_kill() {
    local probe="registers=input 1 signed x0.1 in °C from -40 to 80"
    web_server
    simulate S modbus --option "$probe"
    cli add S --type modbus --port "$PWD/S" --option "$probe"
    sed -i 's|"name": "S",|&"analogInputs": {"1": {"name": "Air", "alarmBelow": 3}},|' w.json
    tell S "analog 1 10"
    printf '\xef\xbb\xbftk_secret\r\n' >token
    cli notify add Phone --url "$web/ok" --token-file token
    serve
    tell S "analog 1 -2"
    within 5 grep -q "Air on S read -2.0 °C" web.log
    grep -q '"Bearer tk_secret"' web.log
    sleep 1.5
    end KILL
    says '"acknowledged":false,"active":true' cli alarms --json
    cli acknowledge all
    says "acknowledged.*Air on S" cli alarms
    lacks tk_secret cli notify list --json
    lacks "tk_secret\|$web" cli diagnose
    lacks "tk_secret\|$web" cat serve.log w.json w.alarms.json
}

test_an_alarm_from_the_shell_reaches_a_program_as_text_with_no_serve() {
    board A
    printf '#!/bin/sh\ncat >>"%s/got.log"\n' "$PWD" >siren
    chmod +x siren
    cli notify add Siren --program siren
    # shellcheck disable=SC2016
    cli alarm '$(touch x); "Tür" #1'
    # shellcheck disable=SC2016
    soon grep -qxF '$(touch x); "Tür" #1' got.log
    test ! -e x
    cli notify test Siren
    cli notify remove Siren
    exits 2 cli notify test Siren
}

test_a_silent_server_and_a_program_that_hangs_hold_nothing_up() {
    web_server
    board A
    printf '#!/bin/sh\nsleep 600 &\necho $! >"%s/child.log"\nwait\n' "$PWD" >hangs
    chmod +x hangs
    cli notify add Hangs --program hangs
    cli notify add Silent --url "$web/silent"
    cli notify heartbeat "$web/silent/beat"
    serve
    cli alarm Frost
    soon grep -q Frost web.log
    soon test -s child.log
    timeout 5 relaydeck-cli --workspace w.json on 1
    timeout 5 relaydeck-cli --workspace w.json quit
    within 5 gone "$serving"
    soon lacks '^[^Z]' ps -o stat= -p "$(cat child.log)"
    says '"name":"Silent".*"waiting":1' cli notify list --json
}

test_a_renamed_workspace_says_that_its_targets_are_not_used() {
    web_server
    board A
    cli notify add Phone --url "$web/ok"
    mv w.json moved.json
    relaydeck-cli --workspace moved.json alarm Frost
    says "set up for .*w.json, which is gone" relaydeck-cli --workspace moved.json alarms
    lacks Frost cat web.log
    mv moved.json w.json
}

test_with_no_serve_a_message_is_tried_again_and_a_late_off_ends() {
    web_server
    untimed_board
    cli notify add Phone --url "$web/503/1"
    cli alarm Frost
    soon awk '/Frost/ { tries++ } END { exit tries < 2 }' web.log
    serve
    start pulse pulse 1 300s
    soon went A 1 on
    tell A unplug
    soon says offline cat serve.log
    cli quit || true
    tell A replug
    soon test -e A
    soon cli status
    soon went A 1 "on off"
    soon says "over.*could not be switched off" cli alarms
}
