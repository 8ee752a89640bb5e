#!/bin/sh
# Makes a program's manual page from its --help, so that the two cannot disagree. In that text an
# entry is indented by two, and its explanation by 24.
# Usage: manual-page.sh PROGRAM SUMMARY OUTPUT
set -eu
name=$(basename "$1")
help=$("$1" --help)

{
    printf '.TH %s 1 "" "%s"\n.SH NAME\n%s \\- %s\n' "$name" "$("$1" --version)" "$name" "$2"
    printf '%s\n' "$help" | sed 's/\\/\\e/g' | awk '
        function put(text) { gsub(/-/, "\\-", text); print "\\&" text }
        sub(/^Usage: /, "") { print ".SH SYNOPSIS"; put($0); print ".SH DESCRIPTION"; next }
        /^[A-Z].*:$/ { sub(/:$/, ""); print ".SH " toupper($0); example = /^Example/; next }
        /^$/ { gap = 1; next }
        example { print ".nf"; put(substr($0, 3)); print ".fi"; next }
        /^   / { sub(/^ +/, ""); put($0); next }
        /^  / {
            both = substr($0, 24, 2) ~ /^ [^ ]/ && substr($0, 23, 1) == " "
            term = both ? substr($0, 3, 22) : substr($0, 3)
            sub(/ +$/, "", term)
            print ".TP\n.B"; put(term)
            if (both) put(substr($0, 25))
            next
        }
        { if (gap) print ".PP"; gap = 0; put($0) }'
    cat <<'END'
.SH SEE ALSO
.BR relaydeck (1),
.BR relaydeck\-cli (1),
.BR relaydeck\-sim (1),
.I /usr/share/doc/relaydeck/README.md
END
} >"$3"
