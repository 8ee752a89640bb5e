# shellcheck shell=bash disable=SC2154
# What a workspace stores means the same under any name, and from any folder.

test_workspaces_that_differ_after_a_dot_have_a_history_each() {
    for side in north south; do
        relaydeck-cli --workspace "site.$side" add "$side" --type k8090 --port sim
        relaydeck-cli --workspace "site.$side" on 1
    done
    says north relaydeck-cli --workspace site.north history
    lacks south relaydeck-cli --workspace site.north history
    lacks north relaydeck-cli --workspace site.south history
}

test_a_history_that_two_workspaces_shared_is_copied_for_each() {
    released=$(dirname "${BASH_SOURCE[0]}")/../../samples/release-0.2
    cp "$released/bench.history.sqlite" site.history.sqlite
    cp "$released/bench.history.sqlite" .
    cp "$released/bench.json" .
    relaydeck-cli --workspace bench.json history --csv >shared.csv
    (($(wc -l <shared.csv) > 2))
    for side in north south; do
        cp bench.json "site.$side"
        relaydeck-cli --workspace "site.$side" history --csv | cmp - shared.csv
        test -e "site.$side.history.sqlite"
    done
}

test_a_relative_port_is_stored_in_full() {
    simulate A k8090
    cli add A --type k8090 --port ./A
    mkdir elsewhere
    (cd elsewhere && relaydeck-cli --workspace ../w.json on 1)
    went A 1 on
}
