/* options: --dialect regina */
/* The expected output is that of Regina 3.9.6. */
say date('S', '05 Mar 2021') date('S', '0730000', 'B')
say date('B', '-3', 'D') - date('B', 1, 'D') date('B', 456, 'D') - date('B', 1, 'D')
say time('N', '0060', 'S') time('L', '00:50am', 'C') time('N', '00:50pm', 'C')
say time('C', '02:50pm', 'C') time('L', '000', 'H')
