/* REXX: tidies the names in a mailing list, and finds likely duplicates by their Soundex codes. */
parse arg count .
if count = '' then count = 22000
surnames = "o'neill MACDONALD van-der-berg Tymczak pfister ASHCROFT lloyd Rubin robert"
given = 'ann JOHN marie-claire Li peter'
upper = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ'; lower = 'abcdefghijklmnopqrstuvwxyz'
seen. = 0; duplicates = 0
do n = 1 to count
  entry = '  'word(surnames, n // 9 + 1)' ,' word(given, n // 5 + 1) ' ; ' 10000 + n * 17 // 3000
  parse var entry surname ',' first ';' postcode
  full = proper(strip(first)) proper(strip(surname))
  key = soundex(surname) || left(full, 1) || strip(postcode)
  if seen.key then duplicates = duplicates + 1
  seen.key = 1
end
say full key duplicates
exit

proper: procedure expose upper lower
  name = translate(arg(1), lower, upper)
  start = 1
  do i = 1 to length(name)
    c = substr(name, i, 1)
    if start then name = overlay(translate(c), name, i)
    start = c = '-' | c = "'"
  end
  return name

soundex: procedure expose upper
  letters = space(translate(translate(arg(1)), '  ', "-'"), 0)
  codes = translate(letters, '0123012-02245501262301-202', upper)
  result = left(letters, 1); previous = left(codes, 1)
  do i = 2 to length(codes) while length(result) < 4
    code = substr(codes, i, 1)
    if code = '-' then iterate
    if code <> previous & code <> 0 then result = result || code
    previous = code
  end
  return left(result, 4, '0')
