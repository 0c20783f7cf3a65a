//! Steps through the text of one cell.

/// The text that is still to be read. A method that finds nothing does not move it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cursor<'a>(pub &'a str);

impl<'a> Cursor<'a> {
    pub(super) const fn is_done(self) -> bool {
        self.0.is_empty()
    }

    /// Runs `parse`, and stays put if it fails.
    #[inline]
    pub(super) fn attempt<T>(&mut self, parse: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        let found = parse(&mut ahead)?;
        *self = ahead;
        Some(found)
    }

    /// The next byte, if it is one of these ASCII characters.
    #[inline]
    pub(super) fn one_of(&mut self, choices: &[u8]) -> Option<u8> {
        let next = *self
            .0
            .as_bytes()
            .first()
            .filter(|next| choices.contains(next))?;
        self.0 = &self.0[1..];
        Some(next)
    }

    /// Passes `word`, in any case.
    pub(super) fn word(&mut self, word: &str) -> bool {
        let rest = self
            .0
            .split_at_checked(word.len())
            .filter(|(head, _)| head.eq_ignore_ascii_case(word));
        rest.map(|(_, rest)| self.0 = rest).is_some()
    }

    /// Passes white space, and says whether there was any.
    #[inline]
    pub(super) fn spaces(&mut self) -> bool {
        let before = self.0.len();
        self.0 = self.0.trim_start();
        self.0.len() < before
    }

    /// The value and length of a run of one to eighteen digits.
    #[inline]
    pub(super) fn digits(&mut self) -> Option<(i64, usize)> {
        let (mut value, mut len) = (0, 0);
        for byte in self.0.bytes().take_while(u8::is_ascii_digit) {
            if len == 18 {
                return None;
            }
            value = value * 10 + i64::from(byte - b'0');
            len += 1;
        }
        self.0 = &self.0[len..];
        (len > 0).then_some((value, len))
    }

    /// A number of one or two digits.
    #[inline]
    pub(super) fn small(&mut self) -> Option<i64> {
        self.attempt(|cursor| cursor.digits().filter(|&(_, len)| len <= 2))
            .map(|(value, _)| value)
    }

    /// A run of letters, which may be empty.
    pub(super) fn letters(&mut self) -> &'a str {
        let end = self
            .0
            .find(|c: char| !c.is_alphabetic())
            .unwrap_or(self.0.len());
        let (letters, rest) = self.0.split_at(end);
        self.0 = rest;
        letters
    }
}
