# shellcheck shell=bash disable=SC2154
# The manual's jobs, in the manual's own words, through an unplug, a refused reading and a kill.

# follow PAGE [HEADING]: runs the commands of that page, or those under a heading, on simulated boards.
follow() {
    awk -v heading="## ${2:-}" '/^## /{ skips = index($0, heading) != 1 } !skips' \
        "$(dirname "${BASH_SOURCE[0]}")/../../../docs/$1.md" |
        sed -n '/^```sh/,/^```$/{/^```/d;s/^relaydeck-cli/cli/;s|/dev/tty[A-Z0-9]*|sim|;p}' >job.sh
    [[ -s job.sh ]]
    # shellcheck source=/dev/null
    . ./job.sh
}

# keeps_its_level PAGE HEADING RELAY GAUGE REGISTER LOW HIGH
keeps_its_level() {
    local page=$1
    shift
    board A
    cli rename 1 "$2"
    simulate S modbus --option "registers=$4"
    cli add S --type modbus --port "$PWD/S" --option "registers=$4"
    cli rename analog-in 1 "$3" --board S
    tell S "analog 1 $5"
    follow "$page" "$1"
    serve
    soon went A 1 on

    tell S unplug
    tell S "analog 1 $6"
    sleep 1
    tell S replug
    soon went A 1 "on off"
    tell S "analog 1 $5"
    soon went A 1 "on off on"

    tell S "fault sensor-failure"
    soon went A 1 "on off on off"
    soon says "no good value" cli controller list
    tell S "fault none"
    soon went A 1 "on off on off on"

    end KILL
    serve
    soon went A 1 "on off on off on off on"
    tell S "analog 1 $6"
    soon went A 1 "on off on off on off on off"
}

test_the_tank_keeps_its_level() {
    keeps_its_level watering "A tank" Pump Tank "input 0 x0.1 in % from 0 to 100" 10 85
}

test_the_thermostat_keeps_its_level() {
    keeps_its_level thermostat "The thermostat" Heater Air "input 1 signed x0.1 in °C from -40 to 80" 2 9
}

is_set_up_as_written() {
    follow "$1"
    cli check
    cli quit
}

test_the_thermostat_is_set_up_as_written() {
    is_set_up_as_written thermostat
}

test_the_watering_is_set_up_as_written() {
    is_set_up_as_written watering
}

test_the_blind_is_set_up_as_written() {
    is_set_up_as_written blind
}

test_the_lighting_is_set_up_as_written() {
    is_set_up_as_written lights
}

test_the_test_bench_is_set_up_as_written() {
    is_set_up_as_written test-bench
}
