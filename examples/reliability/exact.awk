# Reads the links, and then every set of them.
NR == FNR { if (!/^#/) works[$1] = $2; next }
joined() {
    chance = 1
    for (link in works) chance *= index(" " $0 " ", " " link " ") ? works[link] : 1 - works[link]
    total += chance
}
END { printf "exact:       %.5f\n", total }
