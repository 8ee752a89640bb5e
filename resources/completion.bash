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

# What follows the typed words in each usage that starts with them: a word, or a placeholder.
_relaydeck_next() {
    sed -n '/^Commands/,/^RELAYS/s/^  \([a-z].*\)/\1/p' | sed -E 's/  .*//; s/ \[?--.*//; s/, or /\n/g' |
        awk -v typed="$*" 'BEGIN { count = split(typed, words) }
            { for (i = 1; i <= count; i++) if ($i != words[i] && $i !~ /^[A-Z]/) next; print $(count + 1) }' |
        tr -d '[]' | tr '|' '\n' | sort -u
}

# The words that may stand at the cursor, one a line; none where a file is wanted.
_relaydeck_words() {
    local program=$1 current=$2 previous=$3 word index help typed=() workspace=()
    help=$("$program" --help 2>/dev/null)
    for ((index = 1; index < COMP_CWORD; index++)); do
        word=${COMP_WORDS[index]}
        [[ $word == --workspace ]] && workspace=(--workspace "${COMP_WORDS[index + 1]}")
        if grep -qE -- "[ []$word [A-Z]" <<<"$help" && [[ $word == --* ]]; then
            ((index++))
        elif [[ $word != -* ]]; then
            typed+=("$word")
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

    [[ ${program##*/} == relaydeck-sim && ${#typed[@]} == 0 ]] && printf '%s\n' "${types[@]}"
    [[ ${program##*/} == relaydeck-cli ]] || return
    while read -r word; do
        case $word/${typed[*]} in
        RELAYS/* | CHANNEL/* | */get | */rename | "/wait-for relay") _relaydeck_relays "${workspace[@]}" ;;&
        TRIGGER/*) printf '%s\n' input relay analog online offline at every ;;
        ID/*) relaydeck-cli "${workspace[@]}" activities | sed 's/ .*//' ;;
        NAME/*add | NAME/*save | NAME/rename*) ;;
        NAME/*\ *) relaydeck-cli "${workspace[@]}" "${typed[0]}" list | sed 's/  .*//' ;;
        NAME/* | BOARD/*) relaydeck-cli "${workspace[@]}" list | sed 's/  .*//' ;;
        [[:lower:]]*) echo "$word" ;;
        esac
    done < <(_relaydeck_next "${typed[@]}" <<<"$help")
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
