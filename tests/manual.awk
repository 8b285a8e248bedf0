# Extracts the examples of a manual page (.Bd -literal) or a Markdown file (```console) into the
# folder `out`: for a block that starts at line N with `$ `, N.sh has its commands and N.out what
# they print. A command goes on after a trailing backslash or `|`, and through a here-document.

function unescape(text,    result, escape) {
    while (match(text, /\\(\(..|\[[^]]*\]|.)/)) {
        escape = substr(text, RSTART + 1, RLENGTH - 1)
        result = result substr(text, 1, RSTART - 1)
        text = substr(text, RSTART + RLENGTH)
        gsub(/^[[(]|\]$/, "", escape)
        if (escape in glyph)
            result = result glyph[escape]
        else if (escape ~ /^u[0-9A-F]+$/)
            result = result utf8(substr(escape, 2))
        else
            complain("unknown escape " escape)
    }
    return result text
}

# For characters from U+0080 to U+FFFF; awk runs in the C locale.
function utf8(hex,    code, i) {
    for (i = 1; i <= length(hex); i++)
        code = 16 * code + index("0123456789ABCDEF", substr(hex, i, 1)) - 1
    if (code < 2048)
        return sprintf("%c%c", 192 + int(code / 64), 128 + code % 64)
    return sprintf("%c%c%c", 224 + int(code / 4096), 128 + int(code / 64) % 64, 128 + code % 64)
}

function complain(message) {
    print FILENAME ":" FNR ": " message > "/dev/stderr"
    failed = 1
}

function add_command(text) {
    print text > (block ".sh")
    if (terminator != "") {
        if (text == terminator)
            terminator = ""
    } else if (match(text, /(^|[^<])<<-? *['"]?[A-Za-z_]+/)) {
        terminator = substr(text, RSTART, RLENGTH)
        sub(/.*[<'" -]/, "", terminator)
    }
    continued = terminator != "" || text ~ /(\\|\||&&)$/
}

BEGIN {
    count = split("e \\ - - aq ' dq \" ha ^ ti ~ ga ` rs \\ ba | <= ≤ >= ≥ pc · 'e é", pairs, " ")
    for (i = 1; i < count; i += 2)
        glyph[pairs[i]] = pairs[i + 1]
    glyph["&"] = ""
}

/^\.Bd -literal/ || /^```console/ { start = FNR; roff = /^\./; block = out "/" FNR; next }
/^\.Ed/ || /^```/ { start = continued = 0; close(block ".sh"); close(block ".out") }
start && FNR == start + 1 && !/^\$ / { start = 0 }
!start { next }

{
    text = roff ? unescape($0) : $0
    printf "" > (block ".out")
    if (continued)
        add_command(text)
    else if (text ~ /^\$ /)
        add_command(substr(text, 3))
    else
        print text > (block ".out")
}

END { exit failed }
