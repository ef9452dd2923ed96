/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
call on halt name halted
address system 'kill -TERM' getpid()
do 500 until symbol('SEEN') == 'VAR'; call sleep 0.01; end
say seen
exit
halted: seen = condition('D'); return
