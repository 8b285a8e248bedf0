# A maze with one way between any two cells is a spanning tree of the grid. With ACROSS=5 the
# passages from side to side weigh five times as much, and the corridors grow long.
WIDTH = 16
HEIGHT = 8
ACROSS = 1
SEED = 1
SIZE = -v width=$(WIDTH) -v height=$(HEIGHT)

.PHONY: maze
maze:
	@awk $(SIZE) -v across=$(ACROSS) -f grid.awk | cg-subset random --spanning-trees -s $(SEED) | \
		awk $(SIZE) -f walls.awk
