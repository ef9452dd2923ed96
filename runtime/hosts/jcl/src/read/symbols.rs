//! Substitution of `&NAME`, in statements and in in-stream data.

use rexx_host_common::site;

/// Those of the system, which a job's own come before.
pub fn system(name: &str) -> Option<String> {
    if name == "SYSUID" {
        Some(site::user_id())
    } else {
        Some(rexx_tso::system_symbol(name)).filter(|it| !it.is_empty())
    }
}

/// A period after the name goes with it. A symbol without a value stays, and so does `&&NAME`.
pub fn substitute<T: Copy>(
    text: &[(char, T)],
    value_of: &mut dyn FnMut(&str) -> Option<String>,
) -> Vec<(char, T)> {
    let (mut result, mut rest) = (Vec::new(), text);
    while let [first, after @ ..] = rest {
        if let ('&', [second @ ('&', _), after @ ..]) = (first.0, after) {
            result.extend([*first, *second]);
            rest = after;
            continue;
        }
        let is_letter =
            |it: &char| first.0 == '&' && (it.is_ascii_alphanumeric() || "@#$_".contains(*it));
        let name = String::from_iter(after.iter().map(|it| it.0).take_while(is_letter));
        match Some(&name)
            .filter(|it| !it.is_empty())
            .and_then(|it| value_of(&it.to_ascii_uppercase()))
        {
            Some(value) => {
                let length =
                    name.len() + usize::from(after.get(name.len()).is_some_and(|it| it.0 == '.'));
                let origins =
                    std::iter::once(first.1).chain(std::iter::repeat(after[length - 1].1));
                result.extend(value.chars().zip(origins));
                rest = &after[length..];
            }
            None => {
                result.push(*first);
                rest = after;
            }
        }
    }
    result
}

/// What follows a gap of two blanks or more keeps its column, as far as there is room.
pub fn in_record(record: &[u8], value_of: &mut dyn FnMut(&str) -> Option<String>) -> Vec<u8> {
    let Some(line) = std::str::from_utf8(record).ok().filter(|it| it.contains('&')) else {
        return record.to_vec();
    };
    let numbered = Vec::from_iter(line.chars().zip(0..));
    let mut result: Vec<char> = Vec::new();
    for (character, column) in substitute(&numbered, value_of) {
        let follows_gap = column >= 2 && numbered[column - 2..column].iter().all(|it| it.0 == ' ');
        if follows_gap && numbered[column].0 != ' ' {
            let filled = result.iter().rposition(|&it| it != ' ').map_or(0, |last| last + 2);
            result.resize(column.max(filled), ' ');
        }
        result.push(character);
    }
    String::from_iter(result).into_bytes()
}
