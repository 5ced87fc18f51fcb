//! From files to their lines, each with the place that an error names.

use std::io::{self, Read};
use std::path::Path;

pub struct Source {
    pub name: String,
    text: String,
}

/// A line that is not blank, without its comment.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    file: &'a str,
    number: usize,
    pub text: &'a str,
}

impl Source {
    pub fn read(path: &Path) -> Result<Self, String> {
        let (name, bytes) = if path == Path::new("-") {
            let mut bytes = Vec::new();
            ("standard input".into(), io::stdin().read_to_end(&mut bytes).map(|_| bytes))
        } else {
            (path.display().to_string(), std::fs::read(path))
        };
        Source::new(&name, &bytes.map_err(|error| format!("{name}: {error}"))?)
    }

    pub fn new(name: &str, bytes: &[u8]) -> Result<Self, String> {
        // Byte-order marks are dropped everywhere, since files that are joined with `cat` keep theirs.
        let text = String::from_utf8_lossy(bytes).replace('\u{feff}', "").replace("\r\n", "\n").replace('\r', "\n");
        let source = Source { name: name.into(), text };
        // Comments may be in any encoding. Elsewhere, two names that lost a byte each would become equal.
        if let Some(line) = source.lines().find(|line| line.text.contains(['\0', char::REPLACEMENT_CHARACTER])) {
            return Err(line.error("this is not text in UTF-8; save the file in that encoding"));
        }
        Ok(source)
    }

    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> {
        let lines = self.text.lines().zip(1..);
        let lines = lines.map(|(text, number)| Line { file: &self.name, number, text: uncommented(text).trim() });
        lines.filter(|line| !line.text.is_empty())
    }
}

impl Line<'_> {
    pub fn error(&self, message: impl AsRef<str>) -> String {
        format!("{}:{}: {}", self.file, self.number, message.as_ref())
    }
}

/// A `#` starts a comment only at the start of a word, since `team#member` has one too.
fn uncommented(line: &str) -> &str {
    let starts_word = |&at: &usize| line[..at].chars().next_back().is_none_or(char::is_whitespace);
    &line[..line.match_indices('#').map(|(at, _)| at).find(starts_word).unwrap_or(line.len())]
}

/// A piece of the input as an error shows it: escaped, and short.
pub fn quoted(text: &str) -> String {
    let end = text.char_indices().nth(60).map_or(text.len(), |(at, _)| at);
    format!("`{}{}`", text[..end].escape_debug(), if end < text.len() { "…" } else { "" })
}
