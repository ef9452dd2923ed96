/* options: --dialect regina */
/* Tabs and line ends are blanks. The expected output is Regina 3.9.6's. */
tab = '09'x; nl = '0a'x; cr = '0d'x
do round = 1 to 2
  line = tab'12'tab'name'cr || nl'0b'x'third'||'0c'x'4'||'08'x'th'nl
  long = copies('a'tab'bb'nl, 40 * round)'end'cr
  say words(line) words(long) c2x(word(line, 4)) word(long, 80 * round + 1) wordlength(line, 2)
  say wordindex(line, 3) wordpos('name third', line) wordpos('end', long) wordpos('a'tab'bb', long, 2)
  say c2x(subword(line, 2)) c2x(subword(line, 1, 2)) c2x(delword(line, 2, 1)) find(long, 'bb', 5)
  say c2x(space(line)) c2x(strip(line)) justify(line, 22, '-')
  parse var line size . third rest
  say size third c2x(rest)
  left = 'p'tab'q'; right = 'r'
  parse value left right with left right
  say left c2x(right)
  parse value 'x'||'09'x'y' with left right
  say left right
  number = tab'+'tab'12'cr
  say datatype(number) datatype(number, 'W') number + 1 (number = 12.0) (number > 9) abs(number)
  say copies('ab', '2'nl) datatype('AB'tab'CD', 'X') x2c('41'tab'42') datatype('1'tab'2')
  pairs = 'a/a'tab',a/'nl'a,/'tab',a b/a'tab'b,a/a'||'01'x',abcdefghij'tab'/abcdefghij ,'
  pairs = pairs'abcdefghi'tab'x/abcdefghi y,a'tab'/a!,a '||'01'x'/a  ,1'cr'/01'
  out = ''
  do while pairs \== ''
    parse var pairs left '/' right ',' pairs
    out = out (left < right)(left = right)(left > right)(right = 'a')(right = '')
  end
  say out
  say ('a'||'09'x = 'a') ('310a'x = '1.0') (number = '310a'x || '') ('09'x = '')
  a = 1; b = 2; names = 'a'tab'b'
  drop (names)
  say a b
end
