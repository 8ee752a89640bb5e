# shellcheck shell=bash disable=SC2154
# A board's settings are saved, compared and copied, and only what differs is written.

test_settings_are_saved_compared_and_loaded() {
    board A
    cli settings save a.json
    says "Nothing differs" cli settings compare a.json
    cli config timer.3.delay 2min
    says '{"differences":\[{"board":"2 min","key":"timer.3.delay","saved":"5 s"}\]}' \
        cli settings compare a.json --json
    says "2 min" cli config timer.3.delay
    serve
    says "timer.3.delay  2 min  ->  5 s" cli settings load a.json
    says "5 s" cli config timer.3.delay
    went A 3 ""
}

test_settings_are_copied_only_between_boards_of_one_type() {
    board A
    board B
    board C bv4111
    cli --board A config button.2.mode timed
    [[ $(cli settings copy A B) == "button.2.mode  toggle  ->  timed" ]]
    says timed cli --board B config button.2.mode
    exits 2 cli settings copy A C
    said "for the type k8090"
}

test_a_settings_file_is_read_as_people_save_it_or_nothing_is_written() {
    board A
    printf '{"Version": 1, "TYPE": "K8090",\r\n"Settings": {"Timer.1.Delay": "2,0 min",}}\r\n' |
        iconv -t UTF-16 >typed.json
    cli settings load typed.json
    says "2 min" cli config timer.1.delay
    for slip in '"timer.2.delay": "19 h"' '"timer.9.delay": "1 s"' '"TIMER.1.delay": "3 s"'; do
        echo '{"version": 1, "type": "k8090", "settings": {"timer.1.delay": "1 s", '"$slip}}" >bad.json
        exits 2 cli settings load bad.json
    done
    exits 2 cli settings load w.json
    said "not a file of a board's settings"
    says "2 min" cli config timer.1.delay
}

test_the_first_version_of_a_settings_file_still_loads() {
    board A
    cli settings load "$(dirname "${BASH_SOURCE[0]}")/../../samples/settings-1.json"
    says momentary cli config button.1.mode
}

test_loading_settings_that_flip_the_outputs_needs_consent() {
    board C bv4111
    cli settings save c.json
    lacks address cat c.json
    sed -i s/active-low/active-high/ c.json
    exits 2 cli settings load c.json
    said "Add --yes"
    went C 1 ""
}
