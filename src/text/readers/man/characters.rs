//! The names that roff and its macro packages have for characters.

use unicode_normalization::UnicodeNormalization;

/// The text of `\(name` or `\[name]`. A sign that is not known is a space, as it is part of no word.
pub fn special(name: &str) -> String {
    let known = match name {
        "aq" | "oq" | "aa" => "'",
        "cq" => "’",
        "dq" => "\"",
        "lq" => "“",
        "rq" => "”",
        "Fo" => "«",
        "Fc" => "»",
        "ga" => "`",
        "hy" | "mi" | "-" => "-",
        "en" => "–",
        "em" => "—",
        "bu" => "•",
        "co" => "©",
        "rg" => "®",
        "tm" => "™",
        "de" => "°",
        "sc" => "§",
        "mu" => "×",
        "+-" => "±",
        "<=" => "≤",
        ">=" => "≥",
        "!=" => "≠",
        "->" => "→",
        "<-" => "←",
        "la" => "⟨",
        "ra" => "⟩",
        "lB" => "[",
        "rB" => "]",
        "lC" => "{",
        "rC" => "}",
        "ha" | "a^" => "^",
        "ti" | "a~" | "ap" => "~",
        "rs" => "\\",
        "sl" => "/",
        "ba" | "bv" | "or" => "|",
        "at" => "@",
        "sh" => "#",
        "Do" => "$",
        "pl" => "+",
        "eq" => "=",
        "**" => "*",
        "ul" | "ru" => "_",
        "mc" => "µ",
        "ss" => "ß",
        "ae" => "æ",
        "AE" => "Æ",
        "oe" => "œ",
        "/o" => "ø",
        "/O" => "Ø",
        "/l" => "ł",
        "/L" => "Ł",
        "ff" | "fi" | "fl" => name,
        _ => {
            return numbered(name)
                .or_else(|| letter(name))
                .unwrap_or_else(|| " ".to_owned());
        }
    };
    known.to_owned()
}

/// The text of a string that man or mdoc defines.
pub fn string(name: &str) -> &'static str {
    match name {
        "lq" | "Lq" => "“",
        "rq" | "Rq" => "”",
        "q" => "\"",
        "Aq" => "'",
        "R" => "®",
        "Tm" => "™",
        "lp" | "Lp" => "(",
        "rp" | "Rp" => ")",
        "Lt" => "<",
        "Gt" => ">",
        "Le" => "≤",
        "Ge" => "≥",
        "Ne" => "≠",
        "Pm" => "±",
        "Am" => "&",
        "Ba" => "|",
        "Na" => "NaN",
        "If" => "infinity",
        "Px" => "POSIX",
        "Ai" => "ANSI",
        _ => "",
    }
}

/// `u00E9`, `u0065_0301` or `char233`.
fn numbered(name: &str) -> Option<String> {
    let (codes, radix) = match name.strip_prefix("char") {
        Some(code) => (code, 10),
        None => (name.strip_prefix('u').filter(|codes| codes.len() >= 4)?, 16),
    };
    let character = |code| char::from_u32(u32::from_str_radix(code, radix).ok()?);
    let text: String = codes.split('_').map(character).collect::<Option<_>>()?;
    Some(text.nfc().collect())
}

/// A Greek letter such as `*a`, or one with an accent such as `:u`.
fn letter(name: &str) -> Option<String> {
    let &[sign, letter @ (b'a'..=b'z' | b'A'..=b'Z')] = name.as_bytes() else {
        return None;
    };
    if sign == b'*' {
        let index = "abgdezyhiklmncoprstufxqw".find(char::from(letter.to_ascii_lowercase()))?;
        let greek = "αβγδεζηθικλμνξοπρστυφχψω".chars().nth(index)?;
        return Some(match letter.is_ascii_uppercase() {
            true => greek.to_uppercase().collect(),
            false => greek.into(),
        });
    }
    let index = "`'^~:ov,".find(char::from(sign))?;
    let mark = "\u{300}\u{301}\u{302}\u{303}\u{308}\u{30a}\u{30c}\u{327}"
        .chars()
        .nth(index)?;
    Some([char::from(letter), mark].into_iter().nfc().collect())
}
