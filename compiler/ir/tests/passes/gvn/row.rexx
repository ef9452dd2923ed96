/* has: = row PART., */
do forever
  parse pull code
  say part.code.1 part.code.2
end
