//! The constants for the date and time of the run, such as `DATE1`, `DATE1(-)` and `DATE1-7`.

use crate::clock::LocalTime;
use crate::control::Item;

pub fn constant(item: &Item) -> Option<String> {
    let (word, separator) = match item.keyword() {
        (word, None) => (word, ""),
        (word, Some(Item::List(list))) if list.len() == 1 => {
            (word, list[0].word().filter(|it| it.len() == 1)?)
        }
        _ => return None,
    };
    let word = word.strip_prefix('&').unwrap_or(word);
    let (name, offset) = word.split_at(word.find(['+', '-']).unwrap_or(word.len()));
    let days: i16 = match name {
        _ if offset.is_empty() => 0,
        "DATE1" | "DATE3" => offset.parse().ok()?,
        _ => return None,
    };
    let now = || LocalTime::in_days(days.into());
    let two = |number: i32| format!("{number:02}");
    let parts = match name {
        "DATE1" | "DATE2" | "DATE3" | "DATE4" | "TIME1" | "TIME2" | "TIME3" => {
            let LocalTime { year, month, day, day_of_year, hour, minute, second } = now();
            let (date, time) = ([year, month, day].map(two), [hour, minute, second].map(two));
            match name {
                "DATE1" => date.to_vec(),
                "DATE2" => date[..2].to_vec(),
                "DATE3" => vec![two(year), format!("{day_of_year:03}")],
                "DATE4" => vec![format!("{}-{}", date.join("-"), time.join("."))],
                "TIME1" => time.to_vec(),
                "TIME2" => time[..2].to_vec(),
                _ => time[..1].to_vec(),
            }
        }
        _ => return None,
    };
    Some(parts.join(separator))
}
