# The chance that s and t stay joined when links fail independently: estimated from random sets of
# working links, and checked against the sum over all sets.
SEED = 1
SAMPLES = 100000

.PHONY: report
report:
	@cg-subset random --probabilities -m $(SAMPLES) -s $(SEED) links.txt | \
		awk -f joined.awk -f estimate.awk
	@cg-subset list links.txt | awk -f joined.awk -f exact.awk links.txt -
