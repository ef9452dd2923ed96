/* REXX: a text formatter that fills lines, capitalises sentences and makes an index. */
parse arg rounds .
if rounds = '' then rounds = 9000
source.1 = '.width 48'
source.2 = 'the catalogue holds one entry for every data set. an entry names the volume,'
source.3 = 'and says who created it. when a generation rolls off, its entry is removed.'
source.4 = '.break'
source.5 = 'operators should not uncatalogue anything by hand. ask the storage group'
source.6 = 'before deleting a volume, because other systems may share the catalogue.'
source.0 = 6
pages. = ''; lines = 0; buffer = ''; capital = 1; width = 60
do rounds
  pages. = ''
  do s = 1 to source.0
    text = source.s
    if abbrev(text, '.') then call directive substr(text, 2)
    else do while text <> ''
      parse var text item text
      call add item
    end
  end
  call flush
end
key = 'CATALOGUE'
say lines last '/' pages.key
exit

directive:
  parse upper arg verb operand
  if verb = 'WIDTH' & datatype(operand, 'W') then width = operand + 0
  if verb = 'BREAK' then call flush
  return

add:
  item = arg(1)
  if capital then item = translate(left(item, 1)) || substr(item, 2)
  capital = right(item, 1) == '.'
  if length(buffer) + length(item) >= width then call flush
  if buffer = '' then buffer = item; else buffer = buffer item
  if length(item) > 6 then do
    key = translate(strip(strip(item, 'T', '.'), 'T', ','))
    pages.key = pages.key lines // 60
  end
  return

flush:
  if buffer = '' then return
  last = center(buffer, width + 8); lines = lines + 1; buffer = ''
  return
