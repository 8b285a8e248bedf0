"""Prints the permutations of 1..N as cg-unrank does, with itertools."""
import itertools
import sys

members = [str(i) for i in range(1, int(sys.argv[1]) + 1)]
rows = map(",".join, itertools.permutations(members))
while block := "".join([f"P({row})\n" for row in itertools.islice(rows, 10000)]):
    sys.stdout.write(block)
