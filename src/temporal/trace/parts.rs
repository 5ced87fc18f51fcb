//! Takes `Debug` text apart, one level at a time. A type may print anything, so nothing here insists on a syntax.

/// A value such as `Name { a: 1, b: 2 }`, `[1, 2]` or `Some(1)`.
pub struct Compound<'t> {
    /// What comes before the parts, up to and including the bracket.
    pub opening: &'t str,
    pub parts: Vec<&'t str>,
}

impl<'t> Compound<'t> {
    pub fn parse(text: &'t str) -> Option<Self> {
        let mut outer = outermost(text).filter(|&(_, c)| "([{}])".contains(c));
        let ((open, _), (close, _)) = (outer.next()?, outer.next()?);
        (close + 1 == text.len()).then(|| Compound { opening: &text[..=open], parts: list(&text[open + 1..close]) })
    }
}

/// What lies between the outermost commas.
pub fn list(text: &str) -> Vec<&str> {
    let mut start = 0;
    let ends = outermost(text).filter(|&(_, c)| c == ',').map(|(place, _)| place).chain([text.len()]);
    let parts = ends.map(|end| text[std::mem::replace(&mut start, end + 1)..end].trim());
    parts.filter(|part| !part.is_empty()).collect()
}

/// The name and the value of a field, or the key and the value of an entry.
pub fn labelled(part: &str) -> Option<(&str, &str)> {
    let (colon, _) = outermost(part).find(|&(place, _)| part[place..].starts_with(": "))?;
    Some((&part[..colon], &part[colon + 2..]))
}

/// The characters that are in no literal and between no brackets, with their places.
fn outermost(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote, mut is_escaped) = (0usize, None, false);
    text.char_indices().filter(move |&(place, c)| {
        if quote.is_some() {
            quote.take_if(|quote| *quote == c && !is_escaped);
            is_escaped = c == '\\' && !is_escaped;
            return false;
        }
        let is_character = || text[place + 1..].starts_with('\\') || text[place + 1..].chars().nth(1) == Some('\'');
        match c {
            '"' => quote = Some(c),
            '\'' if is_character() => quote = Some(c),
            '(' | '[' | '{' => {
                depth += 1;
                return depth == 1;
            }
            ')' | ']' | '}' => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && quote.is_none()
    })
}
