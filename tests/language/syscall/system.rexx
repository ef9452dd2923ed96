/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: fstatvfs getmntent gmtime sleep statfs statvfs strerror
   time times uname. */
call syscalls 'ON'
address syscall

numeric digits 20
'time'; say retval > 1700000000
'gmtime 1234567890 tm.'
say tm.tm_year tm.tm_mon tm.tm_mday tm.tm_hour tm.tm_min tm.tm_sec tm.tm_wday
'sleep 0'; say retval
'times t.'; say datatype(t.tms_utime, 'W') datatype(t.tms_cstime, 'W')
'uname u.'; say u.u_sysname
'strerror' enoent '0000006C e.'; say e.se_errno '/' e.se_reason
'statvfs . fs.'; say retval (fs.stfs_blocksize > 0) fs.stfs_rdonly
'open .' o_rdonly
'fstatvfs' retval 'same.'; say same.stfs_fsid = fs.stfs_fsid
'getmntent m.'
do i = 1 to m.0 until m.mnte_path.i == '/proc'; end
say m.mnte_fstype.i
'statfs (m.mnte_fsname.i) fs.'; say retval
'statfs NO.SUCH.ZFS fs.'; say retval (errno = einval)
