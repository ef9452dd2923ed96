/* has: store %k0, */
/* has: = refine */
do forever
  parse pull line
  select
    when word(line, 1) == 'ADD' then say 1
    when word(line, 1) == 'DELETE' then say 2
    otherwise leave
  end
end
