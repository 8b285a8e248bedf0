# Is the height of an observed hierarchy unusual among all hierarchies on as many items? Comparing
# a classification with random ones is the problem that started "A Calculus for the Random
# Generation of Combinatorial Structures" (Flajolet, Zimmermann and Van Cutsem).
#
# The data in observed.txt is made up. For yours: make OBSERVED=FILE, where FILE is one line in the
# same notation, with the items numbered from 1.
OBSERVED = observed.txt
SAMPLES = 99999
SEED = 1

# cg-rank checks that the observation belongs to the class.
.PHONY: report
report:
	@ranks=$$(cg-rank @hierarchies $(OBSERVED)) && set -- $$ranks && [ $$# = 1 ] || \
		{ echo '$(OBSERVED) must hold one hierarchy' >&2; exit 1; }
	@set -- $$(cg-show -f stats $(OBSERVED)) && \
		cg-random @hierarchies -n $$1 -m $(SAMPLES) -s $(SEED) -f stats | \
		awk -v size=$$1 -v observed=$$3 -v samples=$(SAMPLES) -f p-value.awk
