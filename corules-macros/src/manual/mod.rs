//! The README and the pages of `docs/` as modules for rustdoc.
//!
//! The files have plain relative links, which work on disk. Rustdoc knows no files, so here a link to a page becomes one
//! to its module, an image is embedded, and an example gets a page with its source. A link to the source of a
//! documented item leads to that item. Any other link keeps only its text.

mod markdown;

use std::collections::BTreeSet;
use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use proc_macro2::{Ident, TokenStream};
use quote::format_ident;

/// Not for users.
const LEFT_OUT: &str = "internals";

/// The files that pages link to for their doc comments, each with the item that those describe.
const ITEMS: [(&str, &str); 5] = [
    ("corules-runtime/src/engine/budget/limits.rs", "crate::Limits"),
    ("corules-runtime/src/evidence/proof/invalid.rs", "crate::Invalid"),
    ("corules-runtime/src/rules/undecided.rs", "crate::Undecided"),
    ("corules-runtime/src/solver.rs", "crate::Solver"),
    ("src/temporal/trace/mod.rs", "crate::temporal::Ending"),
];

/// The module `manual`, for the root of the package that is being compiled.
pub fn expand() -> TokenStream {
    let root = env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default().into();
    Manual { root, sources: BTreeSet::new() }.module().unwrap_or_else(|error| {
        let message = format!("cannot read the manual: {error}");
        code!(::core::compile_error!(#message);)
    })
}

/// Other paths are relative to `root`.
struct Manual {
    root: PathBuf,
    /// The examples that pages link to.
    sources: BTreeSet<PathBuf>,
}

impl Manual {
    fn module(mut self) -> io::Result<TokenStream> {
        let front = self.docs(Path::new("README.md"))?;
        let mut modules = TokenStream::new();
        for entry in fs::read_dir(self.root.join("docs"))? {
            let path = Path::new("docs").join(entry?.file_name());
            if is_page(&path) {
                let (docs, name) = (self.docs(&path)?, module_name(&path));
                modules.extend(code!(#docs pub mod #name {}));
            }
        }
        let mut sources = TokenStream::new();
        for path in &self.sources {
            let (name, source) = (module_name(path), self.text(path)?);
            let text = format!("`{}`\n\n``````rust\n{source}``````", path.display());
            sources.extend(code!(#[doc = #text] pub mod #name {}));
        }
        Ok(code! {
            #front
            pub mod manual {
                #modules
                /// The examples that the manual links to.
                #[cfg(not(doctest))]
                pub mod source { #sources }
            }
        })
    }

    /// Doctests read the file itself, so that a failure names its line there.
    fn docs(&mut self, page: &Path) -> io::Result<TokenStream> {
        let (text, file) = (self.text(page)?, self.root.join(page).display().to_string());
        let text = markdown::retarget(markdown::without_title(&text), |target| self.target(page, target))?;
        Ok(code!(#[cfg_attr(doctest, doc = ::core::include_str!(#file))] #[cfg_attr(not(doctest), doc = #text)]))
    }

    /// Where a link of `page` leads in rustdoc, if anywhere.
    fn target(&mut self, page: &Path, target: &str) -> io::Result<Option<String>> {
        let (file, fragment) = target.split_at(target.find('#').unwrap_or(target.len()));
        if file.is_empty() || file.contains(':') {
            return Ok(Some(target.to_owned()));
        }
        let path = beside(page, file);
        Ok(match path.extension().and_then(|extension| extension.to_str()) {
            Some("md") if is_page(&path) => Some(format!("crate::manual::{}{fragment}", module_name(&path))),
            Some("md") if path == Path::new("README.md") => Some(format!("crate::manual{fragment}")),
            Some("png") => Some(self.embedded(&path, "image/png")?),
            Some("svg") => Some(self.embedded(&path, "image/svg+xml")?),
            Some("rs") if path.starts_with("examples") => {
                let target = format!("crate::manual::source::{}", module_name(&path));
                self.sources.insert(path);
                Some(target)
            }
            _ => ITEMS.iter().find(|(source, _)| path == Path::new(source)).map(|&(_, item)| item.to_owned()),
        })
    }

    fn embedded(&self, path: &Path, media_type: &str) -> io::Result<String> {
        let escaped: String = self.bytes(path)?.iter().map(|byte| format!("%{byte:02x}")).collect();
        Ok(format!("data:{media_type},{escaped}"))
    }

    fn text(&self, path: &Path) -> io::Result<String> {
        Ok(String::from_utf8_lossy(&self.bytes(path)?).into_owned())
    }

    fn bytes(&self, path: &Path) -> io::Result<Vec<u8>> {
        fs::read(self.root.join(path)).map_err(|error| io::Error::other(format!("{}: {error}", path.display())))
    }
}

fn is_page(path: &Path) -> bool {
    path.parent() == Some(Path::new("docs"))
        && path.extension().is_some_and(|extension| extension == "md")
        && module_name(path) != LEFT_OUT
}

/// `guide` for `docs/guide.md`, and `mutex_main` for `examples/mutex/main.rs`.
fn module_name(path: &Path) -> Ident {
    let name: PathBuf = path.with_extension("").components().skip(1).collect();
    format_ident!("{}", name.to_string_lossy().replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// The file that a relative link of `page` names.
fn beside(page: &Path, link: &str) -> PathBuf {
    let mut path = page.with_file_name("");
    for component in Path::new(link).components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir => _ = path.pop(),
            _ => path.push(component),
        }
    }
    path
}
