//! The words of a command.

/// The first word, which a parenthesis or a quote ends too, and all that follows it.
#[inline]
pub fn first_word(text: &[u8]) -> (&[u8], &[u8]) {
    let text = text.trim_ascii_start();
    let ends = |byte: &u8| byte.is_ascii_whitespace() || matches!(byte, b'(' | b'\'');
    let end = text.iter().skip(1).position(ends).map_or(text.len(), |at| at + 1);
    (&text[..end], text[end..].trim_ascii_start())
}

pub fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

pub fn upper(text: &[u8]) -> String {
    String::from_utf8_lossy(text.trim_ascii()).to_ascii_uppercase()
}

/// The value of a word that is all digits.
pub fn whole(word: &[u8]) -> Option<usize> {
    word.first().filter(|first| first.is_ascii_digit())?;
    std::str::from_utf8(word).ok()?.parse().ok()
}
