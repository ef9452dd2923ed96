/* REXX: puts stars around a text. */
return '***' arg(1) '***'
