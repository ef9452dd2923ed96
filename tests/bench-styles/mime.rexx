/* REXX: encodes the lines of a report in Base64 for a mail attachment, and decodes them again. */
parse arg lines .
if lines = '' then lines = 4500
alphabet = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/'
size = 0; wrong = 0
do n = 1 to lines
  text = left('Invoice' n, 16) right(n * 37.25, 12) 'due in' n // 90 'days' copies('*', n // 17)
  coded = encode(text)
  size = size + length(coded)
  if decode(coded) \== text then wrong = wrong + 1
end
say coded
say size wrong
exit

encode: procedure expose alphabet
  bits = x2b(c2x(arg(1)))
  out = ''
  do while bits \== ''
    parse var bits six +6 bits
    out = out || substr(alphabet, x2d(b2x(left(six, 6, 0))) + 1, 1)
  end
  return out || copies('=', (4 - length(out) // 4) // 4)

decode: procedure expose alphabet
  coded = strip(arg(1), 'T', '=')
  bits = ''
  do i = 1 to length(coded)
    bits = bits || right(x2b(d2x(pos(substr(coded, i, 1), alphabet) - 1, 2)), 6)
  end
  return x2c(b2x(left(bits, length(bits) % 8 * 8)))
