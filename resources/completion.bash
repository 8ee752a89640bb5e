# shellcheck shell=bash
# Completion for relaydeck, relaydeck-cli and relaydeck-sim. Commands, flags and faults come from
# --help and names from the workspace, so no port is ever opened.

_relaydeck_relays() {
    local text='"(?:[^"\\]|\\.)*"'
    echo all
    relaydeck-cli "$@" list --json |
        grep -oP "\"relays\":(\{(?:$text|[^{}\"]|(?1))*\})" | grep -oP "[{,]\"name\":\K$text" |
        sed -E 's/^"|"$//g; s/\\(.)/\1/g'
}

# The words that may stand at the cursor, one a line; none where a file is wanted.
_relaydeck_words() {
    local program=$1 current=$2 previous=$3 word verb='' index help workspace=()
    help=$("$program" --help 2>/dev/null)
    for ((index = 1; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        [[ $word == --workspace ]] && workspace=(--workspace "${COMP_WORDS[index + 1]}")
        if grep -qE -- "[ []$word [A-Z]" <<<"$help" && [[ $word == --* ]]; then
            ((index++))
        elif [[ $word != -* && -z $verb ]]; then
            verb=$word
        fi
    done

    local types=(k8090 relay55 bv4111 loxone-extension loxone-relay modbus lcus hidrelay)
    case $previous in
    --type) printf '%s\n' "${types[@]}" && return ;;
    --port) echo sim && relaydeck-cli ports | grep -oE '(/dev/|socketcan:|hid:)[^ ]+'; return ;;
    --board) relaydeck-cli "${workspace[@]}" list | sed 's/  .*//'; return ;;
    --fault) sed -n '/^Faults/,/^$/s/^  \([a-z0-9-]*\) .*/\1/p' <<<"$help"; return ;;
    --again) printf '%s\n' restart ignore queue && return ;;
    --only) _relaydeck_relays "${workspace[@]}"; return ;;
    --workspace | --record | --link | --when | --if | --do) return ;;
    esac
    if [[ $current == -* ]]; then
        grep -oE -- '--[a-z][a-z-]+' <<<"$help" | sort -u
        return
    fi

    case ${program##*/}/$verb/$previous in
    relaydeck-sim//*) printf '%s\n' "${types[@]}" ;;
    relaydeck-cli//*)
        sed -n '/^Commands/,/^RELAYS/s/^  \([a-z].*\)/\1/p' <<<"$help" | sed 's/  .*//; s/, /\n/g' |
            grep -oE '^[a-z-]+' | sort -u ;;
    */interlock/interlock) printf '%s\n' add remove list ;;
    */scene/scene) printf '%s\n' save apply remove list ;;
    */rules/rules) printf '%s\n' pause resume list ;;
    */history/history) echo limit ;;
    */settings/settings) echo save compare load copy ;;
    */stop/stop) relaydeck-cli "${workspace[@]}" activities | sed 's/ .*//' ;;
    */rule/rule) printf '%s\n' add remove enable disable test list ;;
    */sequence/sequence) printf '%s\n' add run remove list ;;
    */wait-for/wait-for) printf '%s\n' input relay analog online offline at every ;;
    */at-login/at-login) printf '%s\n' on off ;;
    */mqtt/mqtt) printf '%s\n' set test off status ;;
    */assume/assume) printf '%s\n' off last ;;
    */scene/apply | */scene/remove | */interlock/remove | */sequence/run | */sequence/remove | \
        */rule/remove | */rule/enable | */rule/disable | */rule/test)
        relaydeck-cli "${workspace[@]}" "$verb" list | sed 's/  .*//' ;;
    */remove/remove | */accept-board/accept-board | */swap-ports/*)
        relaydeck-cli "${workspace[@]}" list | sed 's/  .*//' ;;
    */on/on | */off/off | */toggle/toggle | */set/set | */pulse/pulse | */hold/hold | */get/get | \
        */lock/lock | */unlock/unlock | */limit/limit | */wait-for/relay)
        _relaydeck_relays "${workspace[@]}" ;;
    esac
}

_relaydeck() {
    local word quoted opening=${COMP_WORDS[COMP_CWORD]:0:1}
    COMPREPLY=()
    # Not compgen -W, which would expand what a user's names contain.
    while IFS= read -r word; do
        # Inside a quotation that the user has opened, the shell adds only its end.
        case $opening in
        \') quoted=${word//\'/\'\\\'\'} ;;
        \") quoted=${word//[\\\"\$\`]/\\&} ;;
        *) printf -v quoted %q "$word" ;;
        esac
        [[ $quoted == "${2#[\'\"]}"* ]] && COMPREPLY+=("$quoted")
    done < <(_relaydeck_words "$@" 2>/dev/null)
    return 0
}

complete -o default -F _relaydeck relaydeck relaydeck-cli relaydeck-sim
