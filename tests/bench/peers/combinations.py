"""combinations.py N K: the K-subsets of 1..N."""
import itertools
import sys

names = [str(i + 1) for i in range(int(sys.argv[1]))]
lines = map(" ".join, itertools.combinations(names, int(sys.argv[2])))
while block := list(itertools.islice(lines, 10000)):
    print("\n".join(block))
