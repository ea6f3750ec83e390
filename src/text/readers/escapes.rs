//! Writing text so that it is not taken for markup, and reading it back.

/// Which characters can be markup inside a paragraph, and how a format writes them as text.
pub struct Escapes {
    pub special: &'static str,
    /// Those of `special` that are plain signs when they have a space on both sides.
    pub operators: &'static str,
    pub has_backslashes: bool,
    pub has_entities: bool,
}

impl Escapes {
    /// Escapes for a format in which backticks make code, and `_` inside a word is a letter.
    pub fn escape_light_markup(&self, text: &str, in_code: bool) -> Option<String> {
        let mut source = String::new();
        for (offset, c) in text.char_indices() {
            let is_in_word = c == '_'
                && text[..offset].ends_with(char::is_alphanumeric)
                && text[offset + 1..].starts_with(char::is_alphanumeric);
            if self.special.contains(c) && !is_in_word && (!in_code || c == '`') {
                (self.has_backslashes && !in_code).then(|| source.push('\\'))?;
            }
            source.push(c);
        }
        Some(source)
    }

    pub fn unescape(&self, source: &str) -> Option<String> {
        let (mut text, mut rest) = (String::new(), source);
        while let Some(c) = rest.chars().next() {
            let mut taken = c.len_utf8();
            let next = rest[taken..].chars().next();
            let is_operator =
                self.operators.contains(c) && text.ends_with(' ') && next == Some(' ');
            if c == '&'
                && self.has_entities
                && next != Some(' ')
                && let Some(end) = rest.find(';')
            {
                taken = end + 1;
                text += &htmlize::unescape(&rest[..taken]);
            } else if c == '\\' && self.has_backslashes {
                text.push(next.filter(|&next| next != '\\' && self.special.contains(next))?);
                taken += 1;
            } else if self.special.contains(c) && !is_operator {
                return None;
            } else {
                text.push(c);
            }
            rest = &rest[taken..];
        }
        Some(text)
    }
}
