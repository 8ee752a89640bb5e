# shellcheck shell=bash disable=SC2154
# A safety setting that is taken is kept.

test_a_load_that_is_wired_normally_closed_is_named() {
    board A
    relay A 1 '{"name": "Fan", "normallyClosed": true}'
    says "A/Fan is wired normally closed, so its load is off" cli on Fan
    says "A/Fan is wired normally closed, so its load is on" cli all-off
    says "off .*load on, wired normally closed" cli status
    says '"load":"on"' cli status --json
    exits 4 cli interlock add Blind 1,2
    said "normally closed"
}

test_flipping_the_outputs_is_refused_beside_an_interlock() {
    board A bv4111
    cli interlock add Blind 1,2
    exits 4 cli config polarity active-high --yes
    says active-low cli config polarity
    went A 1 ""
}
