/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
options arexx_bifs arexx_semantics
say open('out', 'data.txt', 'W') writeln('out', 'first') writech('out', 'second')
say show('F', 'out') close('out')
say open('in', 'data.txt', 'R') readln('in') eof('in') readch('in', 3)
say seek('in', 0, 'B') readch('in') seek('in', -1, 'E') readln('in') eof('in')
say open('none', 'missing', 'R')
