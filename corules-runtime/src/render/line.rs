//! Users' text as one line that is safe to print.

use std::fmt::{self, Display};

use crate::rules::cut;

/// How much of a judgment or a piece of source text is shown, unless all is asked for.
const READABLE: usize = 320;

/// Whether output is cut to a readable size.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Length {
    Short,
    Whole,
}

impl Length {
    /// What a `Display` format asks for: `{:#}` means all.
    pub(super) fn of(f: &fmt::Formatter<'_>) -> Self {
        if f.alternate() { Length::Whole } else { Length::Short }
    }

    /// The value on one line.
    pub(super) fn line(self, value: &dyn Display) -> String {
        match self {
            Length::Short => within(READABLE, format_args!("{value}")),
            Length::Whole => within(usize::MAX, format_args!("{value:#}")),
        }
    }
}

/// The text on one line, with control characters escaped as in Rust. Formatting stops after `room` characters.
pub(super) fn within(room: usize, text: fmt::Arguments<'_>) -> String {
    let text = cut(text, room);
    if is_plain(&text) { text } else { collect(|line| write_escaped(line, &text)) }
}

/// Writes all of a text, with control characters escaped as in Rust.
pub(super) fn write_escaped(out: &mut dyn fmt::Write, text: &str) -> fmt::Result {
    if is_plain(text) {
        return out.write_str(text);
    }
    text.chars().try_for_each(|c| match disturbs_layout(c) {
        true => c.escape_default().try_for_each(|c| out.write_char(c)),
        false => out.write_char(c),
    })
}

/// Whether it is printable ASCII, as most texts are.
fn is_plain(text: &str) -> bool {
    text.bytes().all(|byte| matches!(byte, b' '..=b'~'))
}

/// What `write` writes.
pub(super) fn collect(write: impl FnOnce(&mut String) -> fmt::Result) -> String {
    let mut text = String::new();
    write(&mut text).expect("users' values are lines by now, and a `String` takes any text");
    text
}

/// Control characters, line separators, what reorders the rest of a line, and what XML forbids.
fn disturbs_layout(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}')
}
