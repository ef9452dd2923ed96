/* REXX: finds the subnet of each address in a connection log, and counts by subnet and port. */
parse arg count .
if count = '' then count = 45000
numeric digits 12
nets = '10.1.0.0/16 10.2.4.0/22 172.16.0.0/12 192.168.7.0/24 10.0.0.0/8'
do k = 1 to words(nets)
  parse value word(nets, k) with address '/' bits
  net.k.low = number(address); net.k.high = net.k.low + 2 ** (32 - bits) - 1
end
hits. = 0
do n = 1 to count
  line = 'TCP' word('10 172 192 10', n // 4 + 1)'.'word('1 2 17 168 9', n // 5 + 1)'.'n // 9'.'n // 251'..'word('23 443 992', n // 3 + 1) 'ESTBLSH'
  parse var line . address '..' port state
  value = number(address)
  do k = 1 to 5 until value >= net.k.low & value <= net.k.high
  end
  hits.k.port = hits.k.port + 1
  if k > 5 then stranger = dotted(value)
end
do k = 1 to 6
  say left(word(nets 'other', k), 16) right(hits.k.23, 6) right(hits.k.443, 6) right(hits.k.992, 6)
end
say stranger
exit

number: procedure
  parse arg a '.' b '.' c '.' d
  return ((a * 256 + b) * 256 + c) * 256 + d

dotted: procedure
  hex = d2x(arg(1), 8)
  return x2d(left(hex, 2))'.'x2d(substr(hex, 3, 2))'.'x2d(substr(hex, 5, 2))'.'x2d(right(hex, 2))
