/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
address system 'mkdir macros bin lib'
call lineout 'macros/inmacros.rexx', "return 'macros'"
call lineout 'bin/onpath.rex', "return 'path'"
call lineout 'lib/helper.rexx', "return 'relative'"
call lineout 'macros/odd.zz', "return 'suffix'"
do i = 1 to 4
  call lineout word('macros/inmacros.rexx bin/onpath.rex lib/helper.rexx macros/odd.zz', i)
end
call value 'REGINA_MACROS', directory()'/macros', 'ENVIRONMENT'
call value 'PATH', directory()'/bin:/usr/bin:/bin', 'ENVIRONMENT'
call value 'REGINA_SUFFIXES', 'zz', 'ENVIRONMENT'
say 'inmacros'() 'onpath'() 'lib/helper.rexx'() './lib/helper.rexx'() 'odd'()
signal on syntax
say 'true'()
syntax: say rc
