/* REXX: turns a printed report with carriage control into HTML pages. */
parse arg rounds .
if rounds = '' then rounds = 75
do i = 1 to 600
  select
    when i // 60 = 1 then print.i = '1SALES & RETURNS <REGION' i % 60'>' right('PAGE' i % 60 + 1, 50)
    when i // 10 = 0 then print.i = '0  SUBTOTAL' right(i * 91.5, 48)
    otherwise print.i = ' ' left('ITEM-'i, 12) left('Nuts & bolts, size' i // 7, 30) right(i * 9.15 - 900, 14)
  end
end
do rounds
  html.0 = 0
  do i = 1 to 600
    parse var print.i control 2 text
    if control = '1' then call put '<h2>'escape(space(text))'</h2><table>'
    else do
      class = 'detail'
      if control == '0' then class = 'total'
      amount = word(text, words(text))
      if amount < 0 then class = class 'loss'
      label = strip(left(text, lastpos(' ', text)))
      call put '<tr class="'class'"><td>'escape(label)'</td><td align="right">'amount'</td></tr>'
    end
  end
end
say html.0; say html.1; say html.2; say html.600
exit

put:
  n = html.0 + 1; html.n = arg(1); html.0 = n
  return

escape: procedure
  parse arg text
  out = ''
  do forever
    p = verify(text, '<>&', 'M')
    if p = 0 then return out || text
    out = out || left(text, p - 1)'&'word('lt gt amp', pos(substr(text, p, 1), '<>&'))';'
    text = substr(text, p + 1)
  end
