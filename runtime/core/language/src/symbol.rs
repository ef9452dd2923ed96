//! What a symbol is, for the scanner and for names that are made at run time.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SymbolKind {
    /// Starts with a digit or a period.
    Constant,
    Simple,
    /// Its only period is its last character.
    Stem,
    Compound,
}

/// The length in bytes of the symbol character that `text` starts with, or 0.
/// The cent sign is one byte in Latin-1 and two in UTF-8.
#[inline]
pub fn character_length(text: &[u8]) -> usize {
    static IS_CHARACTER: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < table.len() {
            table[byte] = (byte as u8).is_ascii_alphanumeric()
                || matches!(byte as u8, b'.' | b'!' | b'?' | b'_' | b'@' | b'#' | b'$' | 0xA2);
            byte += 1;
        }
        table
    };
    match text {
        [byte, ..] if IS_CHARACTER[usize::from(*byte)] => 1,
        [0xC2, 0xA2, ..] => 2,
        _ => 0,
    }
}

/// The length of the symbol that `text` starts with, or 0. It takes in the sign of `1E+5`.
pub fn length(text: &[u8]) -> usize {
    let run = run_length(text);
    if let ([mantissa @ .., b'e' | b'E'], [b'+' | b'-', rest @ ..]) = text.split_at(run) {
        let exponent = &rest[..run_length(rest)];
        if is_mantissa(mantissa) && !exponent.is_empty() && exponent.iter().all(u8::is_ascii_digit)
        {
            return run + 1 + exponent.len();
        }
    }
    run
}

/// What kind of symbol `text` is, if all of it is one.
pub fn classify(text: &[u8]) -> Option<SymbolKind> {
    if length(text) != text.len() {
        return None;
    }
    if matches!(text.first()?, b'0'..=b'9' | b'.') {
        return Some(SymbolKind::Constant);
    }
    Some(match text.iter().position(|&byte| byte == b'.') {
        None => SymbolKind::Simple,
        Some(period) if period + 1 == text.len() => SymbolKind::Stem,
        Some(_) => SymbolKind::Compound,
    })
}

fn run_length(text: &[u8]) -> usize {
    let mut end = 0;
    while let step @ 1.. = character_length(&text[end..]) {
        end += step;
    }
    end
}

fn is_mantissa(text: &[u8]) -> bool {
    let digits = text.iter().filter(|byte| byte.is_ascii_digit()).count();
    let periods = text.iter().filter(|&&byte| byte == b'.').count();
    digits > 0 && periods <= 1 && digits + periods == text.len()
}
