//! Printing, at a bounded length and without pulling from lazy lists.

use std::fmt::{self, Debug, Formatter};
use std::task::Poll;

use super::cursor::Cursor;
use super::list::Colist;

/// The most elements shown of a prefix, of a cycle and of a lazy list.
const SHOWN: usize = 16;

impl<T: Debug> Debug for Colist<T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let shape = self.cursor().shape();
        let Some(cycle) = shape.cycle else { return write_lazy(f, self.cursor()) };
        f.write_str("[")?;
        write_run(f, self.iter(), shape.prefix)?;
        if cycle > 0 {
            f.write_str(if shape.prefix > 0 { ", (" } else { "(" })?;
            write_run(f, self.iter().skip(shape.prefix), cycle)?;
            f.write_str(")…")?;
        }
        f.write_str("]")
    }
}

fn write_run<T: Debug>(f: &mut Formatter<'_>, items: impl Iterator<Item = T>, len: usize) -> fmt::Result {
    for (index, item) in items.take(len.min(SHOWN)).enumerate() {
        f.write_str(separator(index))?;
        item.fmt(f)?;
    }
    if len > SHOWN {
        write!(f, ", <{} more>", len - SHOWN)?;
    }
    Ok(())
}

fn write_lazy<T: Debug>(f: &mut Formatter<'_>, mut rest: Cursor<'_, T>) -> fmt::Result {
    f.write_str("lazy[")?;
    let mut shown = 0;
    loop {
        match rest.peek() {
            Poll::Ready(None) => return f.write_str("]"),
            Poll::Ready(Some((head, tail))) if shown < SHOWN => {
                f.write_str(separator(shown))?;
                head.fmt(f)?;
                (rest, shown) = (tail, shown + 1);
            }
            _ => return write!(f, "{}…]", separator(shown)),
        }
    }
}

fn separator(index: usize) -> &'static str {
    if index == 0 { "" } else { ", " }
}
