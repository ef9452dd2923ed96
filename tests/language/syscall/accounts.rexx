/* IBM describes these in z/OS Using REXX and z/OS UNIX System Services (SA23-2283), under "The
   syscall commands", in the topics: getegid geteuid getgrent getgrgid getgrnam getgroups
   getgroupsbyname getlogin getpwent getpwnam getpwuid setegid seteuid setgid setgrent setpwent
   setregid setreuid setuid. */
call syscalls 'ON'
address syscall

'getpwuid 0 pw.'; say (retval > 0) pw.pw_name pw.pw_uid pw.pw_gid left(pw.pw_dir, 1)
'getpwnam ROOT pw.'; say pw.pw_uid
'getpwnam no-such-user pw.'; say retval
'getgrgid 0 gr.'; say gr.gr_name gr.gr_gid datatype(gr.gr_members, 'W')
'getgrnam root gr.'; say gr.gr_gid
'getpwent first.'; 'getpwent second.'; say first.pw_name \== second.pw_name
'setpwent'; 'getpwent again.'; say again.pw_name == first.pw_name
'getgrent first.'; 'getgrent second.'; say first.gr_name \== second.gr_name
'setgrent'; 'getgrent again.'; say again.gr_name == first.gr_name
'getgroups list.'; say retval = list.0
'getgroupsbyname root list.'; say list.1
'getlogin name'; say retval (name \== 'NAME')
'geteuid'; uid = retval
'getegid'; gid = retval
'setegid' gid; say retval
'setgid' gid; say retval
'setregid -1' gid; say retval
'seteuid' uid; say retval
'setuid' uid; say retval
'setreuid -1' uid; say retval
