//! GETMSG, with the variables of a message data block.

use std::thread::sleep;
use std::time::{Duration, Instant};

use rexx_builtins::Call;
use rexx_host_common::{site, upper};
use rexx_language::Result;
use rexx_machine::{Flow, Lines, Machine};
use rexx_value::Value;

use super::system::of_system;
use crate::Tso;
use crate::console::{Message, token, yes_or_no};

const NO_MESSAGE: i64 = 4;
const INTERRUPTED: i64 = 8;
const NO_SESSION: i64 = 12;

/// The fields that Linux knows nothing of, without the MDB that starts each name.
const FLAGS: &str = "
    GDOM GALRM GHOLD DESCA DESCB DESCC DESCD DESCE DESCF DESCG DESCH DESCI DESCJ DESCK DESCL
    DESCM MLR MLIA MLCE MLE MLI MLBC CSUPP CMCSC CAUTH CRETN CSPVD DMSGI DSYSI DASID DJTCB
    DTOKN CAUT CHC COCMD CICMD CWTL MSGTA MSGTB MSGTC MSGTD MSGTF CRCMT CRCRC CRCDC CRQPC CRQRC
    CRPML CRDTM CROMS CRFHC CRNHC CRHCO CRBCA CRBCN CRNRT CRRET CRCKY CRCFC CRCMF CRANO CRAYS
    CQHCO CSNSV CSEER CSNSI CSAUT CSSSI CSWTO CSMPF MCSB MCSI";
const NUMBERS: &str =
    "LEN TYPE GLEN GTYPE GFCON GFCOL GFHIL GFINT GBCON GBCOL GBHIL GBINT CLEN CTYPE
    CTOKN CSYID CRPYL CTOFF CRPYB";
const STRINGS: &str = "VER GMID GSYID GSEQ CPROD CVER CPNAM CFMID CERC CDESC CMLVL CASID CTCB CKEY
    CAUTO CCNID CRPYI CAREA CCNNM";
const LINE_FLAGS: &str = "TCONT TLABT TPROT TFPAF";
const LINE_NUMBERS: &str = "TTYPE TPCON TPCOL TPHIL TPINT";

pub fn getmsg(tso: &Tso, machine: &mut Machine, call: &Call) -> Flow<Value> {
    let stem = machine.lines(call.text(0).trim_ascii());
    let stem = stem.map_err(|_| call.invalid(26, 0, "the name of a variable"))?;
    let solicited = match &upper(&call.text(1))[..] {
        "" | "EITHER" => None,
        "SOL" => Some(true),
        "UNSOL" => Some(false),
        _ => return Err(call.invalid(28, 1, "SOL, UNSOL or EITHER").into()),
    };
    let bits =
        |index| call.optional(index).map(|it| u64::from_be_bytes(token(machine, &it.text())));
    let (cart, mask) = (bits(2).filter(|_| solicited == Some(true)), bits(3).unwrap_or(u64::MAX));
    let patience = Duration::from_secs(call.optional_count(4)?.unwrap_or(0) as u64);
    if !tso.console.borrow().is_active {
        tso.function_message(
            machine,
            "GETMSG needs a console session; CONSOLE ACTIVATE starts one",
        )?;
        return Ok(NO_SESSION.into());
    }
    let is_wanted = |message: &Message| {
        solicited.is_none_or(|solicited| solicited == message.is_solicited)
            && cart.is_none_or(|cart| (cart ^ u64::from_be_bytes(message.cart)) & mask == 0)
    };
    let messages = &mut tso.console.borrow_mut().messages;
    if let Some(message) = messages.iter().position(is_wanted).and_then(|at| messages.remove(at)) {
        deliver(machine, &stem, &message)?;
        return Ok(Value::ZERO);
    }
    // Nothing can arrive meanwhile, but execs count on the pause.
    machine.flush_streams()?;
    let start = Instant::now();
    while start.elapsed() < patience {
        if machine.is_halting() {
            return Ok(INTERRUPTED.into());
        }
        sleep(Duration::from_millis(20));
    }
    Ok(NO_MESSAGE.into())
}

fn deliver(machine: &mut Machine, stem: &Lines, message: &Message) -> Result<()> {
    let text = message.text.strip_suffix(b"\n").unwrap_or(&message.text);
    let lines: Vec<_> = text.split(|&byte| byte == b'\n').collect();
    machine.set_lines(stem, lines.iter().map(|line| Value::new(line)))?;
    let cart = Value::new(&machine.charset().from_codes(&message.cart));
    let mut set = |fields: &str, tail: &str, value: Value| {
        fields.split_whitespace().try_for_each(|field| {
            let variable =
                machine.variable_in(stem, &format!("MDB{field}{tail}").as_str().into())?;
            machine.store(&variable, value.clone())
        })
    };
    let padded = |name: String| format!("{name:8}");
    let facts = [
        (FLAGS, "NO".to_owned()),
        (NUMBERS, "0".to_owned()),
        (STRINGS, String::new()),
        ("MID", "MDB ".to_owned()),
        ("GTIMH", message.time.time(".")),
        ("GTIMT", ".00".to_owned()),
        ("GDSTP", message.time.julian("")),
        ("GOSNM", padded(site::system_name())),
        ("GJBNM COJBN", padded(site::job_name())),
        ("COJID", site::job_id()),
        ("CSPLX", padded(of_system("SYSPLEX").unwrap_or_default())),
        ("CMCSC DESCE", yes_or_no(message.is_solicited).to_owned()),
        ("CLCNT", lines.len().to_string()),
    ];
    facts.iter().try_for_each(|(fields, value)| set(fields, "", value.as_str().into()))?;
    set("CCART", "", cart)?;
    for (number, line) in (1..).zip(&lines) {
        let tail = format!(".{number}");
        set(LINE_FLAGS, &tail, "NO".into())?;
        set(LINE_NUMBERS, &tail, Value::ZERO)?;
        set("TDATT", &tail, "YES".into())?;
        set("TENDT", &tail, yes_or_no(number == lines.len()).into())?;
        set("TLEN", &tail, line.len().into())?;
    }
    Ok(())
}
