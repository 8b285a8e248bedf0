# A survey: visit 4 of 16 farms, the larger ones more often, and estimate the whole harvest.
# Dividing each answer by the farm's inclusion probability, not by its weight, makes the estimate
# unbiased (Horvitz and Thompson). Many surveys are run here to show that.
SEED = 1
DESIGN = -k 4 farms.csv

.PHONY: report clean
report: inclusion.tsv surveys.txt
	@echo "visit: $$(cg-subset random -s $(SEED) $(DESIGN))"
	@awk -f estimate.awk harvest.csv inclusion.tsv surveys.txt

inclusion.tsv: farms.csv
	cg-subset marginals -f index $(DESIGN) -o $@

surveys.txt: farms.csv
	cg-subset random -f index -m 100000 -s $(SEED) $(DESIGN) -o $@

clean:
	rm -f inclusion.tsv surveys.txt
