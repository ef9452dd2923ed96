/* has: once %k0 builtin WORDS */
parse arg list
i = 0
do while i < words(list)
  i = i + 1
end
say i
