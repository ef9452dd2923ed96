//! The functions, commands and environments of products, by name. The runtime's own tables say
//! which of them work here; these add the ones that it lacks, and say whose each one is.

use std::sync::LazyLock;

use rexx_language::Dialect;

use crate::{Map, hosts};

/// A name that several products have stands under the first.
const FUNCTIONS: &[(&str, &str)] = &[
    ("TSO/E", "GETMSG LISTDSI MSG MVSVAR OUTTRAP PROMPT SETLANG SYSCPUS SYSDSN SYSVAR TRAPMSG"),
    ("TSO/E and CMS", "STORAGE"),
    ("CMS", "APILOAD CMSFLAG CSL DIAG DIAGRC"),
    ("z/OS and z/VM", "SOCKET"),
    (
        "z/OS UNIX",
        "BPXWDYN BPXWUNIX CHMOD CONVD2E ENVIRONMENT GETPASS PCLOSE REXXOPT SUBMIT SYSCALLS",
    ),
    ("z/OS UNIX and Regina", "EXISTS POPEN SLEEP"),
    ("SDSF", "ISFCALLS ISFQUERY ISFRESET"),
    ("(E)JES", "EJESISFX EJESREXX"),
    ("IBM MQ", "RXMQV"),
    ("RACF", "IRRXUTIL RACVAR"),
    ("z/OS", "AXRCMD AXRMLWTO AXRWAIT AXRWTO AXRWTOR FTPAPI HWTCALLS"),
    ("Db2", "RXSUBCOM"),
    (
        "Regina",
        "B2C BEEP BITCHG BITCLR BITCOMP BITSET BITTST BUFTYPE C2B CD CHDIR CLOSE COMPRESS CRYPT \
         DESBUF DIRECTORY DROPBUF DUMPFILES DUMPTREE DUMPVARS EOF EXPORT FILESPEC FORK FREESPACE \
         GETCALLSTACK GETENV GETPID GETSPACE GETTID HASH IMPORT MAKEBUF OPEN POOLID PUTENV RANDU \
         READCH READLN SEEK SHOW STATE TRACEBACK TRIM UNAME UNIXERROR WRITECH WRITELN",
    ),
    (
        "Regina and OS/2",
        "ENDLOCAL RXFUNCADD RXFUNCDEFINE RXFUNCDROP RXFUNCERRMSG RXFUNCQUERY RXMESSAGEBOX RXQUEUE \
         SETLOCAL",
    ),
    (
        "RexxUtil",
        "REGMULTISTEMSORT REGSTEMDOOVER REGSTEMREAD REGSTEMSEARCH REGSTEMWRITE SYSADDFILEHANDLE \
         SYSADDREXXMACRO SYSBOOTDRIVE SYSCLEARREXXMACROSPACE SYSCLOSEEVENTSEM SYSCLOSEMUTEXSEM \
         SYSCLS SYSCOPYOBJECT SYSCREATEEVENTSEM SYSCREATEMUTEXSEM SYSCREATEOBJECT SYSCREATEPIPE \
         SYSCREATESHADOW SYSCURPOS SYSCURSTATE SYSDEREGISTEROBJECTCLASS SYSDESTROYOBJECT \
         SYSDRIVEINFO SYSDRIVEMAP SYSDROPFUNCS SYSDROPREXXMACRO SYSDUMPVARIABLES SYSELAPSEDTIME \
         SYSFILECOPY SYSFILEDELETE SYSFILEEXISTS SYSFILEMOVE SYSFILESEARCH SYSFILESYSTEMTYPE \
         SYSFILETREE SYSFORK SYSFROMUNICODE SYSGETCOLLATE SYSGETEA SYSGETERRORTEXT \
         SYSGETFILEDATETIME SYSGETKEY SYSGETLINE SYSGETLINEHISTORY SYSGETMESSAGE SYSINI \
         SYSISFILE SYSISFILEDIRECTORY SYSISFILELINK SYSLINVER SYSLOADFUNCS SYSLOADREXXMACROSPACE \
         SYSMAPCASE SYSMKDIR SYSMOVEOBJECT SYSNATIONALLANGUAGECOMPARE SYSOPENEVENTSEM \
         SYSOPENMUTEXSEM SYSOPENOBJECT SYSOS2VER SYSPOSTEVENTSEM SYSPROCESSTYPE SYSPULSEEVENTSEM \
         SYSPUTEA SYSQUERYCLASSLIST SYSQUERYEALIST SYSQUERYEXTLIBPATH SYSQUERYPROCESS \
         SYSQUERYPROCESSCODEPAGE SYSQUERYREXXMACRO SYSQUERYSWITCHLIST SYSREGISTEROBJECTCLASS \
         SYSRELEASEMUTEXSEM SYSREORDERREXXMACRO SYSREQUESTMUTEXSEM SYSRESETEVENTSEM SYSRMDIR \
         SYSSAVEOBJECT SYSSAVEREXXMACROSPACE SYSSEARCHPATH SYSSETEXTLIBPATH SYSSETFILEDATETIME \
         SYSSETFILEHANDLE SYSSETICON SYSSETOBJECTDATA SYSSETPRIORITY SYSSETPROCESSCODEPAGE \
         SYSSHUTDOWNSYSTEM SYSSLEEP SYSSTEMCOPY SYSSTEMDELETE SYSSTEMINSERT SYSSTEMSORT \
         SYSSWITCHSESSION SYSTEMPFILENAME SYSTEXTSCREENREAD SYSTEXTSCREENSIZE SYSTOUNICODE \
         SYSUTILVERSION SYSVERSION SYSVOLUMELABEL SYSWAIT SYSWAITEVENTSEM SYSWAITFORSHELL \
         SYSWAITNAMEDPIPE SYSWILDCARD SYSWINDECRYPTFILE SYSWINENCRYPTFILE SYSWINVER",
    ),
];

const TSO_COMMANDS: &str = "ADDGROUP ADDSD ADDUSER ALTER ALTUSER ALU BPXBATCH CANCEL CONNECT DEFINE \
    DELDSD DELUSER HDELETE HLIST HMIGRATE HRECALL HRECOVER HSEND LISTB LISTBC LISTDSD LISTGRP \
    LISTUSER LOGOFF LOGON LU MOUNT MVSSERV OBROWSE OEDIT OMVS OSHELL OUTDES PERMIT \
    PRINTDS PROTECT RALTER RDEFINE RDELETE REPRO RLIST SEARCH SEND SETROPTS SMCOPY STATUS SUB \
    TERMINAL TSOEXEC TSOLIB UNMOUNT VLFNOTE";

/// Each as CMS's manuals spell it: the capitals are its shortest abbreviation.
const CMS_COMMANDS: &str = "ACcess CREate DIRList DISK ESTATEW EXECOS EXECUPDT FILEList FIledef \
    FORMAT GENMOD GLobal LOAD LOADMod MOVEfile NAMEFind NOTE NUCEXT NUCXDROP NUCXLOAD NUCXMAP \
    OPENVM PRint PUnch Query RDRList RELease SENDFile SET STATEW TELL Type VMFDATE VMLINK Xedit";

const ENVIRONMENTS: &[(&str, &str)] = &[
    ("z/OS", "AXR DSNLOAD HWTHTTP HWTJSON NETVIEW"),
    ("z/VM", "CPIRR OPENVM"),
    (SHELL, "BASH CMD CSH ENVIRONMENT KSH OS2ENVIRONMENT PATH UNIX ZSH"),
];

const SHELL: &str = "systems with a shell";

static PRODUCT_OF_FUNCTION: LazyLock<Map<&[u8], &str>> = LazyLock::new(|| {
    let each = |&(product, list): &(&'static str, _)| names(list).map(move |name| (name, product));
    FUNCTIONS.iter().flat_map(each).collect()
});

fn names(list: &'static str) -> impl Iterator<Item = &'static [u8]> {
    list.split(' ').map(str::as_bytes)
}

/// The product that has a function. Its name may be in any case, as it may after RXFUNCADD.
pub fn with_function(name: &[u8]) -> Option<&'static str> {
    let known = PRODUCT_OF_FUNCTION.get(&name.to_ascii_uppercase()[..]).copied();
    known.or_else(|| rexx_host_registry::has_function(name).then_some("only some systems"))
}

pub fn functions() -> impl Iterator<Item = &'static [u8]> {
    FUNCTIONS.iter().flat_map(|(_, list)| names(list))
}

pub fn is_tso_command(verb: &[u8]) -> bool {
    names(TSO_COMMANDS).any(|name| name == verb)
}

pub fn is_cms_command(verb: &[u8]) -> bool {
    names(CMS_COMMANDS).any(|name| abbreviates(verb, name))
}

/// Whether a word starts a name, and has all of it but its small letters.
pub fn abbreviates(word: &[u8], name: &[u8]) -> bool {
    word.len() >= name.iter().filter(|byte| !byte.is_ascii_lowercase()).count()
        && name.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}

/// The system that has an environment.
pub fn with_environment(name: &[u8], dialect: Dialect) -> Option<&'static str> {
    let listed = || ENVIRONMENTS.iter().find(|(_, list)| names(list).any(|it| it == name));
    (hosts::is_shell_in(dialect, name).then_some(SHELL))
        .or_else(|| rexx_host_registry::system_with_environment(name))
        .or_else(|| listed().map(|(system, _)| *system))
}
