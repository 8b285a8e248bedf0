# Test inputs for a real program, drawn from a grammar: bc and the shell must agree on the value of
# each expression. All expressions of TOKENS tokens are equally likely, and the seed brings a
# failure back. Up to 43 tokens, every value fits in the shell's 64 bits. To test another
# calculator: make BC=PROGRAM.
BC = bc
TOKENS = 31
SAMPLES = 1000
SEED = 1

.PHONY: check clean
check:
	cg-random grammar.cg -n $(TOKENS) -m $(SAMPLES) -s $(SEED) --distinct -f word -o inputs.txt
	$(BC) <inputs.txt >bc.txt
	sed 's/.*/echo $$((&))/' inputs.txt | sh >shell.txt
	@paste inputs.txt bc.txt shell.txt | awk -f compare.awk

clean:
	rm -f inputs.txt bc.txt shell.txt
