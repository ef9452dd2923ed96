/* REXX: prints storage as a hexadecimal dump, and encodes it in base 64. */
parse arg rounds .
if rounds = '' then rounds = 420
alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
unprintable = xrange('00'x, '1F'x) || xrange('7F'x, 'FF'x)
data = ''
do i = 1 to 1536
  data = data || d2c(i * i // 251)
end
size = 0
do rounds
  do offset = 0 to length(data) - 1 by 16
    row = substr(data, offset + 1, 16)
    parse value c2x(row) with one +8 two +8 three +8 four
    line = d2x(offset, 6) ' ' one two three four ' *'translate(row, '', unprintable, '.')'*'
    size = size + length(line)
  end
  coded = base64(data)
end
say line; say size length(coded) right(coded, 24)
exit

base64: procedure expose alphabet
  parse arg bytes
  out = ''
  do while bytes \== ''
    parse var bytes group +3 bytes
    bits = x2b(c2x(group))
    do j = 1 to length(bits) by 6
      out = out || substr(alphabet, x2d(b2x(substr(bits, j, 6, 0))) + 1, 1)
    end
  end
  return out
