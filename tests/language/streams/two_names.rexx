/* options: --dialect ansi */
/* Streams on one file have their own positions, but agree on its contents. */
address system 'mkdir other; ln -s log link; touch log; ln log hard'
do n = 0 to 4 by 4
  call lineout 'log', n + 1; call lineout './log', n + 2
  call charout 'link', n + 3 || '0a'x; call lineout 'hard', n + 4
end
say translate(charin('other/../log', 1, 16), '.', '0a'x)

say linein('log') lines('log', 'C') chars('log')
call lineout 'link', 9
say lines('log', 'C') chars('log')
call charout 'hard', 'X', 3
say linein('log')
call stream 'link', 'C', 'OPEN WRITE REPLACE'
say lines('log')

/* An open stream keeps its file when the folder changes, and a closed one does not. */
call lineout 'stays', 'first'; call directory 'other'
say linein('stays') stream('stays', 'C', 'QUERY SIZE')
call lineout 'stays'
say '['linein('stays')']'
