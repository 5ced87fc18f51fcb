//! The regular expressions of `pattern` and `patternProperties`.

use std::cell::OnceCell;

use regex_lite::Regex;

/// Two are equal if they are written the same.
#[derive(Clone, Debug)]
pub struct Pattern {
    pub source: String,
    regex: OnceCell<Option<Regex>>,
}

impl Pattern {
    pub fn new(source: &str) -> Self {
        Pattern { source: source.to_owned(), regex: OnceCell::new() }
    }

    /// Whether it matches somewhere in `text`, if that can be told.
    ///
    /// Patterns are ECMAScript's. `regex_lite` never backtracks, and refuses most of what it would read differently.
    /// The rest is left out here: white space and letters beyond printable ASCII, and the syntax in `MISREAD`.
    pub fn matches(&self, text: &str) -> Option<bool> {
        const MISREAD: [&str; 11] = ["[]", "[^]", "[:", r"\A", r"\z", r"\a", r"\U", r"\<", r"\>", r"\b{", r"\x{"];
        let regex = self.regex.get_or_init(|| {
            let has_flags = self.source.split("(?").skip(1).any(|group| !group.starts_with(':'));
            let is_portable =
                self.source.is_ascii() && !has_flags && !MISREAD.iter().any(|it| self.source.contains(it));
            is_portable.then(|| Regex::new(&self.source).ok()).flatten()
        });
        let is_printable = text.bytes().all(|byte| matches!(byte, b' '..=b'~'));
        regex.as_ref().filter(|_| is_printable).map(|regex| regex.is_match(text))
    }
}

impl PartialEq for Pattern {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source
    }
}
