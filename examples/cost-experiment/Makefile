# Predicted beside measured search steps for the eleven classes of Flajolet, Zimmermann and
# Van Cutsem: their Figure 4, in steps rather than seconds, and carried on to size 10,000.
#
#     make -j2                        out/results.tsv, out/table.txt and out/plot.svg
#     make OUT=few SIZES='50 100' SAMPLES=20
#
# It takes the tools from ../../build/bin, or else from the PATH. See cg-cost(7).

SIZES = 50 100 200 400 1000 2000 5000 10000
SAMPLES = 100
SEED = 1
OUT = out

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
BIN = $(abspath $(HERE)../../build/bin)
export PATH := $(BIN):$(PATH)
export LC_ALL = C

# The paper's letter for each class, and its built-in example.
A = labelled-trees
B = binary-trees
C = plane-trees
D = permutations
E = mappings
F = set-partitions
G = ternary-trees
H = hierarchies
K = ternary-mappings
L = balanced-hierarchies
M = surjections

# The paper's fourteen columns, and each class under the default strategy.
RUNS = A.little-endian A.big-endian B.sequential B.differential C.sequential C.differential \
	$(addsuffix .big-endian,D E F G H K L M) $(addsuffix .boustrophedon,A B C D E F G H K L M)

.PHONY: all clean always
.DELETE_ON_ERROR:

all: $(OUT)/table.txt $(OUT)/plot.svg
	@cat $<

# Changes only when the settings do, and then everything is made again.
$(OUT)/settings: always
	@mkdir -p $(@D)
	@echo '$(SIZES) / $(SAMPLES) / $(SEED)' | cmp -s - $@ || \
		echo '$(SIZES) / $(SAMPLES) / $(SEED)' >$@

$(OUT)/%.run: $(HERE)run.sh $(OUT)/settings
	@sh $< $(basename $*) $($(basename $*)) $(subst .,,$(suffix $*)) $(SAMPLES) $(SEED) $(SIZES) >$@

$(OUT)/results.tsv: $(RUNS:%=$(OUT)/%.run)
	@printf 'class\texample\tstrategy\tsize\tpredicted\tmeasured\t' >$@
	@printf 'predicted_deviation\tmeasured_deviation\terrors_off\n' >>$@
	@sort -k1,1 -k3,3 -k4,4n $^ >>$@

$(OUT)/table.txt: $(HERE)table.awk $(OUT)/results.tsv
	@awk -f $^ >$@

$(OUT)/plot.svg: $(HERE)plot.awk $(OUT)/results.tsv
	@awk -f $^ >$@

clean:
	rm -f $(RUNS:%=$(OUT)/%.run) $(addprefix $(OUT)/,settings results.tsv table.txt plot.svg)
