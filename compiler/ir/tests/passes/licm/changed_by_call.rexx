/* has: = builtin WORDS */
parse arg list
do while words(list) < 9
  call extend
end
exit
extend: list = list 'x'; return
