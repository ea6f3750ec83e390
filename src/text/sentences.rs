//! Decides where sentences start.

/// True if a sentence starts at `word`, given the word before it and the text between the two.
///
/// The word's letter case does not matter, as technical sentences often open with a name in lower case.
pub fn starts_at(previous: &str, between: &str, word: &str) -> bool {
    let between = match between.strip_prefix('.') {
        Some(rest) if is_abbreviation(previous, word) => rest,
        _ => between,
    };
    let mut after_stop = false;
    for c in between.chars() {
        match c {
            '。' | '！' | '？' | '｡' | '．' | '।' | '؟' => return true,
            '.' | '!' | '?' => after_stop = true,
            ',' | ';' | ':' => after_stop = false,
            _ if after_stop && c.is_whitespace() => return true,
            _ => {}
        }
    }
    false
}

fn is_abbreviation(word: &str, next: &str) -> bool {
    let is = |abbreviation: &str| word.eq_ignore_ascii_case(abbreviation);
    let may_end_sentence = ["etc", "al", "approx", "resp", "incl", "fig"]
        .into_iter()
        .any(is);
    ["e.g", "i.e", "vs", "cf", "viz", "z.b"].into_iter().any(is)
        || (may_end_sentence && !next.starts_with(char::is_uppercase))
}
