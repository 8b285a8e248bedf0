"""nth_combination.py N K: the K-subsets of 1..N that have the ranks on standard input."""
import sys

from more_itertools import nth_combination

names = tuple(str(i + 1) for i in range(int(sys.argv[1])))
for line in sys.stdin:
    print(" ".join(nth_combination(names, int(sys.argv[2]), int(line))))
