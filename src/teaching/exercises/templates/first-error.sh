#!/bin/sh
# The suite's checker. It compares the line of the first error, and none of the words.
# The compiler's messages are on standard input, and the argument is the file of the right ones.

# The lowest line with an error. That is "a.java:7:5: error…", or "error…" above "a.java:7:5".
first_line() {
    awk '
        /^(error|warning)/ { in_error = /^error/; starts = 1 }
        match($0, /\.(java|mj):[0-9]+:/) {
            if (/:[0-9]+: error/ || (in_error && !starts)) {
                place = substr($0, RSTART, RLENGTH)
                gsub(/[^0-9]/, "", place)
                if (first == "" || place + 0 < first) first = place + 0
            }
            if (!starts) in_error = 0
        }
        { starts = 0 }
        END { print first }'
}

messages=$(cat)
wanted=$(first_line < "$1")
found=$(printf '%s\n' "$messages" | first_line)
[ "$found" = "$wanted" ] && exit 0
echo "the line of the first error should be ${wanted:-none}, and yours is ${found:-none}"
printf '%s\n' "$messages"
exit 1
