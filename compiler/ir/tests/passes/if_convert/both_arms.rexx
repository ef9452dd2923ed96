/* has: = select */
parse arg a, b
do while a \= b
  if a > b then a = a - b
  else b = b - a
end
say a
