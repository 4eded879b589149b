# The Coq library that checks offroot's certificates. It needs Coq 8.16 and its standard library.
COQC ?= coqc
COQDEP ?= coqdep
# Rocq 9 deprecates `From Coq`, and Coq 8 has no `From Stdlib`.
WARNINGS ?= -deprecated
SOURCES := $(wildcard *.v)

all: $(SOURCES:.v=.vo)

%.vo: %.v
	$(COQC) -q -noglob -w $(WARNINGS) -Q . Offroot $<

.depend: $(SOURCES)
	$(COQDEP) -Q . Offroot $^ > $@

clean:
	rm -f *.vo *.vok *.vos .*.aux .*.cache .depend

.PHONY: all clean
-include .depend
