/* Concatenations of short, long and numeric terms, assigned, appended and prepended.
   The expected output is that of Regina 3.9.6. */
do size = 0 to 300 by 60
  long = copies('x', size); n = size * 1234.5
  a = '<'long'>' n long
  b = 'start'; b = b long '+' n
  c = copies('y', 260); c = size long c
  d = left(long, 9, '.') right(n, 12) long'|'size
  e = long; e = e'-'e'-'e
  g.1 = long; g.1 = g.1 size'.'
  say shown(a) shown(b) shown(c) shown(d) shown(e) shown(g.1)
  say 1 || size || 5 + 1 (1 || size || '.' || 5) * 2
end
t = 'a'
say t t t t t t t t t t t t t t t || size
say t t t t t t t t t t t t t t t t t || size 'and a constant of more than thirty-two bytes'
list = ''
do i = 1 to 2000
  list = i',' list
end
say length(list) left(list, 17) right(list, 9)'|'
exit

shown: procedure
  return length(arg(1))':'space(translate(arg(1), '  ', 'xy'), 1, '_')
