//! The table of functions, and the names of those that Linux has nothing for.

use rexx_builtins::Call;
use rexx_host_common::Function;
use rexx_machine::{Flow, Machine};
use rexx_value::Value;

use crate::{
    RexxUtil, file_tree, files, ini, mathematics, registrations, semaphores, stems, system,
    terminal, unicode,
};

pub const WORKING: &[Function<RexxUtil>] = &[
    Function::new("REGMULTISTEMSORT", 0..=usize::MAX, stems::sort_several),
    Function::new("REGSTEMDOOVER", 2..=3, stems::do_over),
    Function::new("REGSTEMREAD", 2..=4, stems::read),
    Function::new("REGSTEMSEARCH", 2..=4, stems::search),
    Function::new("REGSTEMWRITE", 2..=2, stems::write),
    Function::new("SYSARCCOS", 1..=3, mathematics::inverse),
    Function::new("SYSARCSIN", 1..=3, mathematics::inverse),
    Function::new("SYSARCTAN", 1..=3, mathematics::inverse),
    Function::new("SYSARCTAN2", 2..=4, mathematics::inverse),
    Function::new("SYSBOOTDRIVE", 0..=0, system::boot_drive),
    Function::new("SYSCLOSEEVENTSEM", 1..=1, semaphores::close),
    Function::new("SYSCLOSEMUTEXSEM", 1..=1, semaphores::close),
    Function::new("SYSCLS", 0..=0, terminal::clear),
    Function::new("SYSCOPYOBJECT", 2..=2, files::copy),
    Function::new("SYSCOS", 1..=3, mathematics::circular),
    Function::new("SYSCOSH", 1..=2, mathematics::plain),
    Function::new("SYSCOTAN", 1..=3, mathematics::circular),
    Function::new("SYSCREATEEVENTSEM", 0..=2, semaphores::create),
    Function::new("SYSCREATEMUTEXSEM", 0..=1, semaphores::create),
    Function::new("SYSCREATESHADOW", 2..=2, files::link),
    Function::new("SYSCURPOS", 0..=2, terminal::cursor_position),
    Function::new("SYSCURSTATE", 1..=1, terminal::cursor_state),
    Function::new("SYSDRIVEINFO", 1..=1, system::drive_info),
    Function::new("SYSDROPFUNCS", 0..=0, registrations::drop_all),
    Function::new("SYSDUMPVARIABLES", 0..=1, stems::dump_variables),
    Function::new("SYSEXP", 1..=2, mathematics::plain),
    Function::new("SYSFILECOPY", 2..=2, files::copy),
    Function::new("SYSFILEDELETE", 1..=1, files::delete),
    Function::new("SYSFILEEXISTS", 1..=1, files::test),
    Function::new("SYSFILEMOVE", 2..=2, files::rename),
    Function::new("SYSFILESEARCH", 3..=4, files::search),
    Function::new("SYSFILESYSTEMTYPE", 0..=1, system::file_system_type),
    Function::new("SYSFILETREE", 2..=5, file_tree::file_tree),
    Function::new("SYSFROMUNICODE", 1..=5, unicode::from_unicode),
    Function::new("SYSGETEA", 3..=3, files::get_attribute),
    Function::new("SYSGETERRORTEXT", 1..=1, system::error_text),
    Function::new("SYSGETFILEDATETIME", 1..=2, files::get_time),
    Function::new("SYSGETKEY", 0..=2, terminal::get_key),
    Function::new("SYSGETLINE", 0..=1, terminal::get_line),
    Function::new("SYSGETLINEHISTORY", 2..=2, terminal::history),
    Function::new("SYSHOMEDIRECTORY", 0..=0, system::home_folder),
    Function::new("SYSINI", 0..=5, ini::ini),
    Function::new("SYSISFILE", 1..=1, files::test),
    Function::new("SYSISFILEDIRECTORY", 1..=1, files::test),
    Function::new("SYSISFILELINK", 1..=1, files::test),
    Function::new("SYSLINVER", 0..=0, system::version),
    Function::new("SYSLOADFUNCS", 0..=1, registrations::load_all),
    Function::new("SYSLOG", 1..=2, mathematics::plain),
    Function::new("SYSLOG10", 1..=2, mathematics::plain),
    Function::new("SYSMKDIR", 1..=1, files::make_folder),
    Function::new("SYSMOVEOBJECT", 2..=2, files::rename),
    Function::new("SYSOPENEVENTSEM", 1..=1, semaphores::open),
    Function::new("SYSOPENMUTEXSEM", 1..=1, semaphores::open),
    Function::new("SYSOS2VER", 0..=0, system::version),
    Function::new("SYSPI", 0..=1, mathematics::pi),
    Function::new("SYSPOSTEVENTSEM", 1..=1, semaphores::post),
    Function::new("SYSPOWER", 2..=3, mathematics::power),
    Function::new("SYSPULSEEVENTSEM", 1..=1, semaphores::pulse),
    Function::new("SYSPUTEA", 3..=3, files::put_attribute),
    Function::new("SYSQUERYPROCESS", 1..=1, system::query_process),
    Function::new("SYSRELEASEMUTEXSEM", 1..=1, semaphores::release),
    Function::new("SYSREQUESTMUTEXSEM", 1..=2, semaphores::request),
    Function::new("SYSRESETEVENTSEM", 1..=1, semaphores::reset),
    Function::new("SYSRMDIR", 1..=1, files::remove_folder),
    Function::new("SYSSEARCHPATH", 2..=2, files::search_path),
    Function::new("SYSSETFILEDATETIME", 1..=3, files::set_time),
    Function::new("SYSSETPRIORITY", 2..=2, system::set_priority),
    Function::new("SYSSIN", 1..=3, mathematics::circular),
    Function::new("SYSSINH", 1..=2, mathematics::plain),
    Function::new("SYSSLEEP", 1..=1, system::sleep),
    Function::new("SYSSQRT", 1..=2, mathematics::plain),
    Function::new("SYSSTEMCOPY", 2..=6, stems::copy),
    Function::new("SYSSTEMDELETE", 2..=3, stems::delete),
    Function::new("SYSSTEMINSERT", 3..=3, stems::insert),
    Function::new("SYSSTEMSORT", 1..=7, stems::sort),
    Function::new("SYSSYSTEMDIRECTORY", 0..=0, system::system_folder),
    Function::new("SYSTAN", 1..=3, mathematics::circular),
    Function::new("SYSTANH", 1..=2, mathematics::plain),
    Function::new("SYSTEMPFILENAME", 1..=2, files::temporary_name),
    Function::new("SYSTEXTSCREENSIZE", 0..=0, terminal::screen_size),
    Function::new("SYSTOUNICODE", 1..=4, unicode::to_unicode),
    Function::new("SYSUTILVERSION", 0..=0, system::package_version),
    Function::new("SYSVERSION", 0..=0, system::version),
    Function::new("SYSWAITEVENTSEM", 1..=2, semaphores::wait),
    Function::new("SYSWAITNAMEDPIPE", 1..=2, files::wait_for_pipe),
    Function::new("SYSWINVER", 0..=0, system::version),
];

/// Regina's package has these too, and they say in their results that they are absent.
const DECLINING: &[Function<RexxUtil>] = &[
    Function::new("RXMESSAGEBOX", 0..=4, not_implemented),
    Function::new("RXWINEXEC", 0..=2, not_implemented),
    Function::new("SYSADDREXXMACRO", 2..=3, no_room_for_macros),
    Function::new("SYSCLEARREXXMACROSPACE", 0..=0, no_such_macro),
    Function::new("SYSDRIVEMAP", 0..=2, not_implemented),
    Function::new("SYSDROPREXXMACRO", 1..=1, no_such_macro),
    Function::new("SYSLOADREXXMACROSPACE", 1..=1, no_room_for_macros),
    Function::new("SYSQUERYREXXMACRO", 1..=1, |_, _, _| Ok(Value::EMPTY)),
    Function::new("SYSREORDERREXXMACRO", 2..=2, no_such_macro),
    Function::new("SYSSAVEREXXMACROSPACE", 1..=1, no_such_macro),
    Function::new("SYSSWITCHSESSION", 0..=1, not_implemented),
    Function::new("SYSTEXTSCREENREAD", 0..=3, not_implemented),
    Function::new("SYSVOLUMELABEL", 0..=1, not_implemented),
    Function::new("SYSWINDECRYPTFILE", 1..=1, cannot_encrypt),
    Function::new("SYSWINENCRYPTFILE", 1..=1, cannot_encrypt),
];

/// Only OS/2 has these.
const DESKTOP: &str = "SYSCREATEOBJECT SYSDEREGISTEROBJECTCLASS SYSDESTROYOBJECT SYSGETMESSAGE \
    SYSOPENOBJECT SYSQUERYCLASSLIST SYSQUERYSWITCHLIST SYSREGISTEROBJECTCLASS SYSSAVEOBJECT \
    SYSSETICON SYSSETOBJECTDATA SYSSHUTDOWNSYSTEM SYSWAITFORSHELL";

pub fn all() -> impl Iterator<Item = &'static Function<RexxUtil>> {
    WORKING.iter().chain(DECLINING)
}

pub fn find(name: &[u8]) -> Option<&'static Function<RexxUtil>> {
    all().find(|function| function.name.as_bytes() == name)
}

pub fn why_absent(name: &[u8]) -> Option<String> {
    let name = DESKTOP.split(' ').find(|it| it.as_bytes() == name)?;
    Some(format!("The RexxUtil function {name} is absent, since it needs the desktop of OS/2"))
}

fn not_implemented(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok("not implemented".into())
}

/// There is no macro space, so these two give the SAA codes of one that is full and empty.
fn no_room_for_macros(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(Value::ONE)
}

fn no_such_macro(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(2_u32.into())
}

/// The code of Windows for a file system that cannot.
fn cannot_encrypt(_: &RexxUtil, _: &mut Machine, _: &Call) -> Flow<Value> {
    Ok(82_u32.into())
}
