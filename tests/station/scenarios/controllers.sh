# shellcheck shell=bash disable=SC2154
# Controllers and virtual switches, from the shell.

holiday_home() {
    board A
    cli rename 1 Heater
    cli add Modes --type virtual --option relays=2
    cli rename 1 Holiday --board Modes
    exits 0 cli controller add Warm Heater --while "relay Holiday off" --override 2s
}

test_a_controller_runs_only_with_serve_and_goes_off_with_it() {
    holiday_home
    said "Nothing runs the controllers"
    says '"state":"waiting"' cli controller list --json
    went A 1 ""
    serve
    soon went A 1 on
    says '"reason":"On while Holiday is off."' cli controller list --json
    says '"control":"on"' cli status --json
    end TERM
    soon went A 1 "on off"
}

test_the_standby_sends_a_killed_controllers_off() {
    holiday_home
    serve
    soon went A 1 on
    soon standby >/dev/null
    end KILL
    soon went A 1 "on off"
}

test_the_shell_says_when_an_override_ends() {
    holiday_home
    serve
    soon went A 1 on
    exits 0 cli off Heater
    said "Off by hand until"
    soon went A 1 "on off on"
    cli override Heater off 1h
    says overridden cli controller list
    cli auto Heater
    soon went A 1 "on off on off on"
}

test_an_override_ends_with_no_serve() {
    holiday_home
    cli override Heater on 1s
    soon went A 1 "on off"
}

test_all_off_pauses_a_controller_and_spares_a_virtual_switch() {
    holiday_home
    cli on Modes/2
    serve
    soon went A 1 on
    exits 0 cli all-off
    said paused
    says on cli get Modes/2
    end TERM
    serve
    says paused cli controller list
    cli rules resume
    soon went A 1 "on off on"
    cli controller remove Warm
    soon went A 1 "on off on off"
}
