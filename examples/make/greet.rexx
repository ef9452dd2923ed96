/* REXX: a program of three files, for the Makefile beside it. */
/*%INCLUDE settings.inc */
/*%SYSDATE(S,built) */
say banner(greeting', from a build of' built)
