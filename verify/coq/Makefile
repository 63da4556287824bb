# Compiles every .v file under Rmdp/, after those that it requires. scripts/prove runs this in
# build-coq/, where Rmdp/ holds links to the sources, so no product lands beside them.
sources := $(shell find Rmdp -name '*.v')

all: $(sources:.v=.vo)

%.vo: %.v
	@echo "Checking $(<:Rmdp/%=%)"
	@coqc -q -noglob -Q Rmdp Rmdp $<

dependencies: $(sources)
	@coqdep -Q Rmdp Rmdp $^ >$@

include dependencies

.PHONY: all
.DELETE_ON_ERROR:
