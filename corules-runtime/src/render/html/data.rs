//! A page as the JSON that `outline.js` reads.

use std::fmt::{self, Display, Write};

use crate::render::line::Length;
use crate::render::page::{Line, Link, Page, Role};
use crate::render::wording;
use crate::rules::{HashMap, RuleInfo, Source};

/// Displays as JSON that is safe inside a `script` element.
pub(super) struct Data<'a>(pub(super) &'a Page);

impl Display for Data<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Page { title, remark, lines } = self.0;
        let mut rules = Rules::default();
        write!(f, r#"{{"title":{}"#, Text(title))?;
        member(f, "remark", remark.as_deref().map(Text))?;
        array(f, "lines", lines, |f, line| write_line(f, line, &mut rules))?;
        array(f, "rules", rules.listed, write_rule)?;
        f.write_char('}')
    }
}

/// The rules that lines refer to, each once.
#[derive(Default)]
struct Rules {
    listed: Vec<&'static RuleInfo>,
    indices: HashMap<*const RuleInfo, usize>,
}

impl Rules {
    fn index(&mut self, rule: &'static RuleInfo) -> usize {
        *self.indices.entry(rule).or_insert_with(|| {
            self.listed.push(rule);
            self.listed.len() - 1
        })
    }
}

fn write_line(f: &mut fmt::Formatter<'_>, line: &Line, rules: &mut Rules) -> fmt::Result {
    let role = match line.role {
        Role::Holds => "holds",
        Role::Bounded => "bounded",
        Role::Fails => "fails",
        Role::Attempt => "attempt",
        Role::Cause => "cause",
        Role::Warning => "warning",
        Role::Aside => "aside",
    };
    write!(f, r#"{{"role":"{role}","text":{}"#, Text(&line.text))?;
    member(f, "parent", line.parent)?;
    member(f, "reason", line.reason.as_deref().map(Text))?;
    member(f, "step", line.step.as_deref().map(Text))?;
    if let Some(rule) = line.rule.filter(|rule| !wording::is_dynamic(rule)) {
        member(f, "rule", Some(rules.index(rule)))?;
        member(f, "site", line.at.and_then(|at| rule.sites.iter().position(|site| site.source == at)))?;
    }
    if let Some((link, target)) = line.link {
        let link = match link {
            Link::Cycle => "cycle",
            Link::Shared => "shared",
            Link::Repeat => "repeat",
            Link::Bound => "bound",
        };
        write!(f, r#","link":"{link}","target":{target}"#)?;
    }
    f.write_char('}')
}

fn write_rule(f: &mut fmt::Formatter<'_>, rule: &RuleInfo) -> fmt::Result {
    write!(f, r#"{{"keyword":"{}","name":{}"#, rule.keyword(), Text(rule.name))?;
    array(f, "premises", rule.premises, |f, premise| Text(premise).fmt(f))?;
    array(f, "sites", rule.sites, |f, site| write_source(f, site.source))?;
    f.write_char('}')
}

fn write_source(f: &mut fmt::Formatter<'_>, source: Source) -> fmt::Result {
    write!(f, r#"{{"text":{},"file":{},"line":{}}}"#, Text(source.text()), Text(source.file()), source.line())
}

/// A member of an object that has one already, if there is a value.
fn member(f: &mut fmt::Formatter<'_>, key: &str, value: Option<impl Display>) -> fmt::Result {
    value.map_or(Ok(()), |value| write!(f, r#","{key}":{value}"#))
}

/// The same for an array, with a line of the file for each item.
fn array<T>(
    f: &mut fmt::Formatter<'_>,
    key: &str,
    items: impl IntoIterator<Item = T>,
    mut write_item: impl FnMut(&mut fmt::Formatter<'_>, T) -> fmt::Result,
) -> fmt::Result {
    write!(f, r#","{key}":["#)?;
    for (place, item) in items.into_iter().enumerate() {
        f.write_str(if place == 0 { "\n" } else { ",\n" })?;
        write_item(f, item)?;
    }
    f.write_char(']')
}

/// Any text, which displays as a JSON string of one line without control characters.
struct Text<'a>(&'a str);

impl Display for Text<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for c in Length::Whole.line(&self.0).chars() {
            match c {
                '"' | '\\' => write!(f, "\\{c}")?,
                // All that the HTML parser looks for inside a script starts with this.
                '<' => f.write_str(r"\u003c")?,
                _ => f.write_char(c)?,
            }
        }
        f.write_char('"')
    }
}
