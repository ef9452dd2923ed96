/* REXX: a cross-reference of the data names in a COBOL program. */
parse arg rounds .
if rounds = '' then rounds = 80
verbs = 'MOVE TO ADD GIVING IF ELSE PERFORM UNTIL COMPUTE ROUNDED END-IF DISPLAY'
do i = 1 to 900
  a = 'ws-'word('total count rate name code date', i // 6 + 1)'-'i // 23
  b = 'in-field-'i // 41
  select
    when i // 9 = 0 then text = '* keep' a 'in step with' b
    when i // 3 = 0 then text = '     compute' a 'rounded = (' || b '* 1.05) +' a'.'
    when i // 3 = 1 then text = '     move' b 'to' a', ws-last.'
    otherwise text = "     if" a "> 0 display 'over the limit'" b 'end-if'
  end
  source.i = right(i * 10, 6, 0) || left(text, 66) || 'PAYCALC '
end
do rounds
  drop uses.
  uses. = ''; names = 0
  do i = 1 to 900
    parse upper var source.i 7 indicator 8 code 73
    if indicator = '*' then iterate
    do while pos("'", code) > 0
      parse var code front "'" . "'" back
      code = front back
    end
    code = translate(code, '      ', '.,()+*')
    do w = 1 to words(code)
      token = word(code, w)
      if datatype(token) = 'NUM' | length(token) < 2 then iterate
      if wordpos(token, verbs) > 0 then iterate
      if uses.token = '' then do
        names = names + 1; name.names = token
      end
      if wordpos(i, uses.token) = 0 then uses.token = uses.token i
    end
  end
end
do k = 1 to names by 45
  token = name.k
  say left(token, 20) right(words(uses.token), 4) subword(uses.token, 1, 6)
end
