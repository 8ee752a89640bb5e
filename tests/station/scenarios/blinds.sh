# shellcheck shell=bash disable=SC2154
# Blinds on the real programs.

test_a_position_outlives_its_command_but_not_a_kill() {
    board A
    cli blind add Shade 1 2 --travel 2s
    says "position not known" cli blind list
    exits 2 cli move Shade 120%
    exits 2 cli blind add Other 2 3 --travel 2s
    exits 4 cli on 1,2
    cli move Shade 50 %
    went A 1 "on off"
    went A 2 "on off"
    says "about \(4[5-9]\|5[0-5]\) % closed" cli blind list
    serve
    start move move Shade down
    soon went A 2 "on off on"
    end KILL
    soon went A 2 "on off on off"
    says '"position":null' cli blind list --json
}
