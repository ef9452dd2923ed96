//! The system variables, whose names start with Z.

use std::time::{SystemTime, UNIX_EPOCH};

use rexx_builtins::calendar::WEEKDAYS;
use rexx_host_common::site::{self, Moment};

use crate::data::standard_date;
use crate::failure::ServiceResult;
use crate::{Context, screen};

/// The levels are those of z/OS 2.1, and the screen is the one that ISPF assumes in batch.
const CONSTANTS: [(&str, &str); 37] = [
    ("Z", ""),
    ("ZACCTNUM", ""),
    ("ZCOLORS", "1"),
    ("ZCS", "$"),
    ("ZDATEF", "YY/MM/DD"),
    ("ZDATEFD", "YY/MM/DD"),
    ("ZDBCS", "NO"),
    ("ZDECS", "."),
    ("ZENVIR", "ISPF 7.1MVS     BATCH           "),
    ("ZGUI", ""),
    ("ZHILITE", "NO"),
    ("ZISPFOS", "ISPF FOR z/OS 02.01.00"),
    ("ZISPFRC", "0"),
    ("ZLOGON", ""),
    ("ZMLPS", "NO"),
    ("ZOS390RL", "z/OS   02.01.00"),
    ("ZPANELID", ""),
    ("ZPDFREL", "PDF 7.1"),
    ("ZSCRCUR", "1"),
    ("ZSCREEN", "1"),
    ("ZSCREENC", "0"),
    ("ZSCREEND", "32"),
    ("ZSCREENI", ""),
    ("ZSCREENW", "80"),
    ("ZSCRMAXD", "32"),
    ("ZSCRMAXW", "80"),
    ("ZSCRNAME", ""),
    ("ZSCTPREF", ""),
    ("ZSPLIT", "NO"),
    ("ZSYSPROC", "INIT"),
    ("ZTERMCID", ""),
    ("ZTHS", ","),
    ("ZTS", ":"),
    ("ZUCTPREF", ""),
    ("ZVERB", ""),
    ("ZWSCON", ""),
    ("ZWSOPSYS", ""),
];

const SETTINGS: [(&str, &str); 6] = [
    ("ZDEL", ";"),
    ("ZKEYS", "24"),
    ("ZLANG", "ENGLISH"),
    ("ZPFCTL", "USER"),
    ("ZPFSHOW", "OFF"),
    ("ZTERM", "3278"),
];

pub fn setting(name: &str) -> Option<&'static str> {
    SETTINGS.iter().find(|(known, _)| *known == name).map(|(_, value)| *value)
}

pub fn variable(context: &mut Context, name: &str) -> ServiceResult<Option<String>> {
    if !name.starts_with('Z') {
        return Ok(None);
    }
    Ok(match name {
        "ZUSER" => Some(site::user_id()),
        "ZPREFIX" => Some(context.tso.prefix()),
        "ZAPPLID" => Some(context.state.pools.borrow().application().to_owned()),
        "ZSYSID" => rexx_tso::of_system("SYSNAME"),
        "ZSYSPLEX" => rexx_tso::of_system("SYSPLEX"),
        "ZSYSNODE" => Some(site::setting("SYSNODE").unwrap_or_else(site::system_name)),
        "ZBDMAX" => Some(screen::MOST_PANELS.to_string()),
        "ZBDMXCNT" => Some(context.state.panels_refused.get().to_string()),
        "ZTEMPF" => Some(context.temporary_file()?.1.name),
        "ZTEMPN" => Some(context.temporary_file()?.0),
        _ => match CONSTANTS.iter().find(|(known, _)| *known == name) {
            Some((_, value)) => Some((*value).to_owned()),
            None => of_clock(name),
        },
    })
}

fn of_clock(name: &str) -> Option<String> {
    let instant = SystemTime::now();
    let now = Moment::of(instant);
    let (date, julian, time) = (standard_date(now.date), now.julian("."), now.time(":"));
    let hundredths = instant.duration_since(UNIX_EPOCH).unwrap_or_default().subsec_millis() / 10;
    let part = match name {
        "ZDATESTD" => &date,
        "ZDATE" => &date[2..],
        "ZSTDYEAR" => &date[..4],
        "ZYEAR" => &date[2..4],
        "ZMONTH" => &date[5..7],
        "ZDAY" => &date[8..],
        "ZDAYOFWK" => WEEKDAYS[now.date.base() as usize % 7],
        "ZJ4DATE" => &julian,
        "ZJDATE" => &julian[2..],
        "ZTIME" => &time[..5],
        "ZTIMEL" => &format!("{time}:{hundredths:02}"),
        _ => return None,
    };
    Some(part.to_owned())
}
