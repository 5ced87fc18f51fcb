//! Users' values as text of a readable size.

use std::any::Any;
use std::fmt::{self, Debug, Display, Write};

const VALUE_WIDTH: usize = 100;

/// Formats a value, and stops it at [`VALUE_WIDTH`] characters, so that a huge or cyclic one costs no more.
pub(crate) fn abridged(value: &dyn Debug) -> String {
    cut(format_args!("{value:?}"), VALUE_WIDTH)
}

/// The first `width` characters of a text, with an ellipsis if there are more.
pub fn cut(text: fmt::Arguments<'_>, width: usize) -> String {
    struct Capped {
        text: String,
        room: usize,
    }

    impl Write for Capped {
        fn write_str(&mut self, piece: &str) -> fmt::Result {
            let end = if piece.len() <= self.room { None } else { piece.char_indices().nth(self.room) };
            let kept = end.map_or(piece, |(end, _)| &piece[..end]);
            self.text.push_str(kept);
            self.room -= kept.bytes().filter(|&byte| byte & 0xc0 != 0x80).count();
            if end.is_some() { Err(fmt::Error) } else { Ok(()) }
        }
    }

    let mut capped = Capped { text: String::new(), room: width };
    if capped.write_fmt(text).is_err() {
        capped.text.push('…');
    }
    capped.text
}

/// A message or a step of a trail: a value of its block's `Fault` or `Segment` type.
pub type Text = Box<dyn Wording>;

pub trait Wording: Any + Display {}

impl<T: Any + Display> Wording for T {}

/// What the author may write in a block whose texts are `T`s.
#[diagnostic::on_unimplemented(
    message = "this text is a `{Self}`, which does not convert to the block's `{T}`",
    label = "not `Into<{T}>`",
    note = "write a `{T}` here, or implement `From<{Self}>` for it; a string literal is formatted to a `String`"
)]
pub trait IntoText<T> {
    fn into_text(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, V: Into<T>> IntoText<T> for V {
    fn into_text(self) -> T {
        self.into()
    }
}

/// What an imported block's faults or segments have to be, for a block whose own are `T`s.
#[diagnostic::on_unimplemented(
    message = "the block in this field has texts of the type `{Self}`, which does not convert to `{T}`",
    label = "not `Into<{T}>`",
    note = "implement `From<{Self}>` for `{T}`; a block that declares no type has `String`s"
)]
pub trait IntoOwn<T> {
    fn into_own(self) -> T;
}

#[diagnostic::do_not_recommend]
impl<T, V: Into<T>> IntoOwn<T> for V {
    fn into_own(self) -> T {
        self.into()
    }
}

/// The same for a block that declares no type.
pub fn into_string(value: impl Display) -> String {
    value.to_string()
}

/// The value of a text that is a `T`.
pub(crate) fn value_of<T: Any>(text: Text) -> T {
    *(text as Box<dyn Any>).downcast().unwrap_or_else(|_| unreachable!("a text has the type of its block"))
}

/// What the author says about a premise.
#[derive(Clone, Copy)]
pub struct Texts<T = Text> {
    /// After `at`.
    pub step: Option<T>,
    /// After `else`.
    pub message: Option<T>,
}

/// A field in the `Debug` of a judgment.
pub struct Abridged<'a>(pub &'a dyn Debug);

impl Debug for Abridged<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&cut(format_args!("{:?}", self.0), 10 * VALUE_WIDTH))
    }
}

/// Writes `name(inputs) -> output`. Long values are cut, unless the format is `{:#}`.
pub fn write_judgment(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    inputs: &[&dyn Debug],
    output: Option<&dyn Debug>,
) -> fmt::Result {
    let show = |f: &mut fmt::Formatter<'_>, value: &dyn Debug| {
        if f.alternate() { write!(f, "{value:?}") } else { f.write_str(&abridged(value)) }
    };
    write!(f, "{name}(")?;
    for (place, &input) in inputs.iter().enumerate() {
        f.write_str(if place == 0 { "" } else { ", " })?;
        show(f, input)?;
    }
    f.write_str(")")?;
    output.map_or(Ok(()), |output| f.write_str(" -> ").and_then(|()| show(f, output)))
}

/// A `forall` item, which need not be `Debug`: method resolution picks [`DebugItem`] if it can, else [`OpaqueItem`].
pub struct ItemText<'a, T>(pub &'a T);

pub trait DebugItem {
    fn __corules_text(&self) -> Option<String>;
}

impl<T: Debug> DebugItem for ItemText<'_, T> {
    fn __corules_text(&self) -> Option<String> {
        Some(abridged(self.0))
    }
}

pub trait OpaqueItem {
    fn __corules_text(&self) -> Option<String> {
        None
    }
}

impl<T> OpaqueItem for &ItemText<'_, T> {}
