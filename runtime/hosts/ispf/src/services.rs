//! The table of ISPEXEC's services.

use rexx_editor::Failure;
use rexx_host_common::{COMPUTED, Meaning, first_word, upper};
use rexx_tso::operands::{self, Syntax};

use crate::failure::ServiceResult;
use crate::libraries::{copy, data_sets, ids, members, records};
use crate::request::Request;
use crate::tables::{facts, opening, rows};
use crate::{Context, data, dialog, edit, messages, screen, select, tailoring, variables};

#[derive(Clone, Copy)]
enum Service {
    /// With its keywords, as [`Request::parse`] takes them.
    Plain(&'static str, fn(&mut Context, &Request) -> ServiceResult),
    /// It reads its own operands.
    Free(fn(&mut Context, &[u8]) -> ServiceResult),
    /// It shows a panel: this one, unless it is given another.
    Panel(&'static str),
}

use Service::{Free, Panel, Plain};

const EDIT: &str = "DATASET DSNAME=DATASET DATAID MEMBER MACRO MAC=MACRO PARM FILE PROFILE VOLUME
    PASSWORD PANEL FORMAT MIXED LOCK CONFIRM CHGWARN PRESERVE RECLEN LINECMDS WS WRAP ASCII UTF8 GEN";
const COPY: &str =
    "FROMID FROMMEM TODATAID TOID=TODATAID TOMEM REPLACE TRUNC PACK LOCK SCLMSET ALIAS NOALIAS";
const SAVE: &str = "* NAME LIBRARY NEWCOPY REPLCOPY PAD";
const LIBRARY: &str =
    "DATAID DATASET DSNAME=DATASET DDNAME PROJECT GROUP1 GROUP=GROUP1 GROUP2 GROUP3
    GROUP4 TYPE VOLUME PASSWORD ENQ ORG OPEN LRECL RECFM BLKSIZE DSNTYPE DSORG=ORG ALIAS OVOLUME";

/// Those that loops call come first.
const SERVICES: &[(&str, Service)] = &[
    ("TBADD", Plain("* SAVE ORDER MULT", rows::tbadd)),
    ("TBGET", Plain("* SAVENAME ROWID NOREAD POSITION", rows::tbget)),
    ("TBSKIP", Plain("* NUMBER SAVENAME ROW ROWID NOREAD POSITION", rows::tbskip)),
    ("TBMOD", Plain("* SAVE ORDER", rows::tbmod)),
    ("TBPUT", Plain("* SAVE ORDER", rows::tbput)),
    ("LMGET", Plain("DATAID MODE DATALOC DATALEN MAXLEN", records::lmget)),
    ("LMPUT", Plain("DATAID MODE DATALOC DATALEN NOBSCAN", records::lmput)),
    ("VGET", Plain("* ASIS SHARED PROFILE SYMDEF SYMNAMES", variables::vget)),
    ("VPUT", Plain("* ASIS SHARED PROFILE", variables::vput)),
    ("VERASE", Plain("* ASIS SHARED PROFILE BOTH", variables::verase)),
    ("TBBOTTOM", Plain("* SAVENAME ROWID NOREAD POSITION", rows::tbbottom)),
    ("TBCLOSE", Plain(SAVE, opening::tbclose)),
    ("TBCREATE", Plain("* KEYS NAMES WRITE NOWRITE REPLACE LIBRARY SHARE", opening::tbcreate)),
    ("TBDELETE", Plain("*", rows::tbdelete)),
    ("TBEND", Plain("*", opening::tbend)),
    ("TBERASE", Plain("* LIBRARY", opening::tberase)),
    ("TBEXIST", Plain("*", rows::tbexist)),
    ("TBOPEN", Plain("* WRITE NOWRITE LIBRARY SHARE", opening::tbopen)),
    ("TBQUERY", Plain(facts::QUERY, facts::tbquery)),
    ("TBSARG", Plain("* ARGLIST NEXT PREVIOUS NAMECOND", rows::tbsarg)),
    ("TBSAVE", Plain(SAVE, opening::tbsave)),
    (
        "TBSCAN",
        Plain("* ARGLIST CONDLIST NEXT PREVIOUS SAVENAME ROWID NOREAD POSITION", rows::tbscan),
    ),
    ("TBSORT", Plain("* FIELDS", rows::tbsort)),
    ("TBSTATS", Plain(facts::STATISTICS, facts::tbstats)),
    ("TBTOP", Plain("*", rows::tbtop)),
    ("TBVCLEAR", Plain("*", rows::tbvclear)),
    ("QTABOPEN", Plain("LIST", facts::qtabopen)),
    ("CONTROL", Free(dialog::control)),
    ("SELECT", Free(select::select)),
    ("SETMSG", Plain("MSG COND MSGLOC", messages::setmsg)),
    ("GETMSG", Plain("MSG SHORTMSG LONGMSG ALARM HELP TYPE WINDOW CCSID", messages::getmsg)),
    ("LOG", Plain("MSG", messages::log)),
    ("LIST", Plain("BUFNAME LINELEN PAGE SINGLE DOUBLE TRIPLE OVERSTRK CC", screen::list)),
    (
        "LIBDEF",
        Plain("* DATASET EXCLDATA LIBRARY EXCLLIBR ID COND UNCOND STACK STKADD", data::libdef),
    ),
    ("QLIBDEF", Plain("* TYPE ID", data::qlibdef)),
    ("QBASELIB", Plain("* ID", data::qbaselib)),
    ("DSINFO", Plain("DATASET VOLUME", data_sets::dsinfo)),
    ("LMINIT", Plain(LIBRARY, ids::lminit)),
    ("LMQUERY", Plain(LIBRARY, ids::lmquery)),
    ("LMFREE", Plain("DATAID", ids::lmfree)),
    ("LMOPEN", Plain("DATAID OPTION LRECL RECFM ORG", records::lmopen)),
    ("LMCLOSE", Plain("DATAID", records::lmclose)),
    ("LMCOMP", Plain("DATAID", ids::lmcomp)),
    ("LMCOPY", Plain(COPY, copy::lmcopy)),
    ("LMMOVE", Plain(COPY, copy::lmmove)),
    ("LMPRINT", Plain("DATAID MEMBER INDEX FORMAT NOLLA", copy::lmprint)),
    ("LMMADD", Plain("DATAID MEMBER STATS NOENQ EXT", members::lmmadd)),
    ("LMMREP", Plain("DATAID MEMBER STATS NOENQ EXT", members::lmmrep)),
    ("LMMDEL", Plain("DATAID MEMBER NOENQ", members::lmmdel)),
    ("LMMREN", Plain("DATAID MEMBER NEWNAME NOENQ", members::lmmren)),
    ("LMMFIND", Plain("DATAID MEMBER LOCK LRECL RECFM GROUP STATS NOLLA", members::lmmfind)),
    ("LMMLIST", Plain("DATAID OPTION MEMBER STATS GROUP PATTERN LONG", members::lmmlist)),
    ("LMMSTATS", Plain(members::STATISTICS, members::lmmstats)),
    ("LMDINIT", Plain("LISTID LEVEL VOLUME", data_sets::lmdinit)),
    ("LMDLIST", Plain("LISTID OPTION DATASET STATS GROUP STATUS", data_sets::lmdlist)),
    ("LMDFREE", Plain("LISTID", data_sets::lmdfree)),
    (
        "LMERASE",
        Plain("DATASET PROJECT GROUP=GROUP1 TYPE PURGE VOLUME PASSWORD", data_sets::lmerase),
    ),
    ("LMRENAME", Plain("PROJECT GROUP=GROUP1 TYPE NEWPROJ NEWGROUP NEWTYPE", data_sets::lmrename)),
    ("FTOPEN", Plain("TEMP", tailoring::ftopen)),
    ("FTINCL", Plain("* NOFT EXT", tailoring::ftincl)),
    ("FTCLOSE", Plain("NAME LIBRARY NOREPL", tailoring::ftclose)),
    ("FTERASE", Plain("* LIBRARY", tailoring::fterase)),
    ("EDIT", Plain(EDIT, edit::edit)),
    ("VIEW", Plain(EDIT, edit::view)),
    ("BROWSE", Plain(EDIT, edit::browse)),
    ("EDREC", Plain("* CMD PASSWORD", edit::edrec)),
    ("ADDPOP", Plain("POPLOC ROW COLUMN", screen::addpop)),
    ("REMPOP", Plain("ALL", screen::rempop)),
    ("DISPLAY", Panel("")),
    ("TBDISPL", Panel("")),
    ("PQUERY", Panel("")),
    ("LMMDISP", Panel("ISRML000")),
    ("MEMLIST", Panel("ISRUDMM")),
    ("LMDDISP", Panel("ISRUDSL0")),
    ("DIRLIST", Panel("ISRUUDL0")),
];

fn find(verb: &[u8]) -> Option<Service> {
    SERVICES.iter().find(|(name, _)| name.as_bytes().eq_ignore_ascii_case(verb)).map(|it| it.1)
}

pub fn meaning(command: &[u8]) -> Meaning<'_> {
    let (verb, rest) = first_word(command);
    match find(verb) {
        _ if verb == b"SELECT" => select::meaning(verb, rest),
        Some(Plain(keywords, _)) => {
            let known = keywords.trim_start_matches('*');
            let syntax =
                Syntax { positional: keywords.len() - known.len(), keywords: known, absent: &[] };
            let has_macro = || {
                operands::split(rest)
                    .iter()
                    .any(|it| it.word.starts_with(b"MAC") || it.word.contains(&COMPUTED))
            };
            match syntax.refused_operand(rest) {
                Some(operand) => Meaning::LackingOperand { verb, operand },
                None if verb == b"EDIT" && !has_macro() => Meaning::Panel(verb),
                None => Meaning::BuiltIn,
            }
        }
        Some(Free(_)) => Meaning::BuiltIn,
        Some(Panel(_)) => Meaning::Panel(verb),
        None => Meaning::Lacking(verb),
    }
}

pub fn run(context: &mut Context, command: &[u8]) -> ServiceResult {
    let command = context.substitute(command)?;
    let (verb, rest) = first_word(&command);
    match find(verb) {
        Some(Plain(keywords, run)) => run(context, &Request::parse(rest, keywords)?),
        Some(Free(run)) => run(context, rest),
        Some(Panel(usual)) => screen::display(context, &upper(verb), rest, usual),
        None if verb.is_empty() => Ok(0),
        None => {
            let long = format!("The service {} is not available", upper(verb));
            Err(Failure::lack("ISPS102", "Invalid service name", long).into())
        }
    }
}
