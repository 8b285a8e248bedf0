# Reports each include in libcore that goes against the flow of its folders.
BEGIN {
    count = split("base text term view spec count order sample cost subset kset class", flow)
    for (i = 1; i <= count; i++)
        place[flow[i]] = i
}

/^#include ".*\// {
    split(FILENAME, from, "/")
    split($2, to, /["\/]/)
    if (!(to[2] in place) || place[to[2]] > place[from[2]]) {
        print FILENAME ":" FNR ": " from[2] "/ may not include " to[2] "/"
        failed = 1
    }
}

END { exit failed }
