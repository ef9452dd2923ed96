//! Finds the name that a word misspells, by the optimal string alignment distance.

/// The nearest of `names`, if any is near enough for a slip of the fingers. Of equals, the first
/// in the alphabet.
pub fn among<'a>(word: &[u8], names: impl IntoIterator<Item = &'a [u8]>) -> Option<&'a [u8]> {
    let most = match word.len() {
        0..=2 => return None,
        3..=7 => 1,
        _ => 2,
    };
    let spelled = str::from_utf8(word).ok()?;
    // Each slip changes the set of letters by two at most, which is quick to rule out.
    let letters = |word: &[u8]| word.iter().fold(0_u64, |set, byte| set | 1 << (byte % 64));
    let own = letters(word);
    (names.into_iter())
        .filter(|name| name.len().abs_diff(word.len()) <= most)
        .filter(|name| (letters(name) ^ own).count_ones() as usize <= 2 * most)
        .filter_map(|name| Some((strsim::osa_distance(spelled, str::from_utf8(name).ok()?), name)))
        .filter(|(distance, _)| (1..=most).contains(distance))
        .min()
        .map(|(_, name)| name)
}
