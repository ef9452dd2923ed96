/* A clause raises NOTREADY under CALL ON, and then SYNTAX. The TSO/E Reference, chapter 7, has
   a CALL ON trap taken at the next clause boundary, which comes before the SYNTAX label's code. */
signal on syntax
call on notready
do 2
  call shared
  call private
end
exit
shared: say linein('absent') + 1
private: procedure; say linein('absent') + 1
syntax: say 'syntax' rc; return
notready: say 'notready'; return
