# Compiles every .v file under Rmdp/, after those that it requires, and the extracted checker.
# scripts/coq.sh runs this in build-coq/, where Rmdp/ holds links to the sources, so no product
# lands beside them.
sources := $(shell find Rmdp -name '*.v')
extracted := $(dir $(lastword $(MAKEFILE_LIST)))extracted

all: $(sources:.v=.vo) checker

%.vo: %.v
	@echo "Checking $(<:Rmdp/%=%)"
	@coqc -q -noglob -Q Rmdp Rmdp $<

# Extraction writes its OCaml files where it runs.
Rmdp/extracted/Extract.vo: Rmdp/extracted/Extract.v
	@echo "Extracting the checker"
	@rm -rf ocaml && mkdir ocaml
	@cd ocaml && coqc -q -noglob -Q ../Rmdp Rmdp ../$<

checker: Rmdp/extracted/Extract.vo $(filter-out %.v,$(wildcard $(extracted)/*))
	@cp $(filter-out %.vo,$^) ocaml
	@cd ocaml && dune build --root . --no-print-directory ./main.exe
	@install ocaml/_build/default/main.exe $@

dependencies: $(sources)
	@coqdep -Q Rmdp Rmdp $^ >$@

include dependencies

.PHONY: all
.DELETE_ON_ERROR:
