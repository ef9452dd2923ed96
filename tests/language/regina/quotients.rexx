/* options: --dialect regina */
/* The trailing zeros of a large quotient. The expected output is that of Regina 3.9.6. */
say 1e9/1 1000000000/1 2000000000/2 1e20/4 1200000000/1 1.20e12/1 12e12/8 100000000/0.01
say 1e8/1 1.0e9/1 1e10/3 6e12/2.00 1000e-30/1 100000e5/1 1.50/1
x = 100000000
do 3; x = x / 0.1; say x; end
