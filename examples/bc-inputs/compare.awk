# Reads lines "expression<TAB>bc's value<TAB>the shell's". Values are compared as text, since awk
# would round long numbers.
BEGIN { FS = "\t" }

$2 "" != $3 "" {
    print $1 ": bc says " $2 ", the shell " $3
    differ++
}

END {
    printf "%d expressions, %d disagreements\n", NR, differ
    exit differ > 0
}
