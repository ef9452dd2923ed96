# Rebuilds bin/greet when greet.rexx, a file that it includes, or an exec that it calls has changed.

REXX_AOT ?= rexx-aot

bin/greet: greet.rexx
	$(REXX_AOT) build --deny-missing -L lib -o bin/ --depfile $@.d $<

-include bin/greet.d
