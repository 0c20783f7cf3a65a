//! Makes users' text safe to show, and numbers easy to read.

/// Replaces the characters that would steer a terminal or make an SVG file invalid.
pub(crate) fn printable(text: &str) -> String {
    let replace = |c: char| match c {
        c if c.is_control() && c.is_whitespace() => ' ',
        c if c.is_control() => char::REPLACEMENT_CHARACTER,
        '\u{fffe}' | '\u{ffff}' => char::REPLACEMENT_CHARACTER,
        c => c,
    };
    text.chars().map(replace).collect()
}

/// Text for an element or a quoted attribute of HTML or SVG.
pub(crate) fn escape(text: &str) -> String {
    printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
        .replace('\'', "&apos;")
}

/// `value` with `digits` decimals. What rounds to zero has no sign.
pub(crate) fn fixed(value: f64, digits: usize) -> String {
    if value.abs() >= 1e15 {
        return format!("{value:.3e}");
    }
    let text = format!("{value:.digits$}");
    match text.strip_prefix('-') {
        Some(size) if size.chars().all(|c| c == '0' || c == '.') => size.to_owned(),
        _ => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn markup_and_control_characters_become_text() {
        assert_eq!(
            escape("<b a='1'>\"R&D\"\n\u{1b}Å"),
            "&lt;b a=&apos;1&apos;&gt;&quot;R&amp;D&quot; \u{fffd}Å"
        );
    }

    #[test]
    fn zero_has_no_sign() {
        assert_eq!(fixed(-0.004, 2), "0.00");
        assert_eq!(fixed(-0.006, 2), "-0.01");
        assert_eq!(fixed(2e300, 2), "2.000e300");
    }
}
