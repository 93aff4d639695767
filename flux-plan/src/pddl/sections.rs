//! The outline of a file: `(define (KIND NAME) (:SECTION ..) ..)`.

use super::tree::Tree;
use super::unsupported::refuse;
use crate::{Error, Source};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Domain,
    Problem,
}

impl Kind {
    fn word(self) -> &'static str {
        match self {
            Self::Domain => "domain",
            Self::Problem => "problem",
        }
    }

    fn sections(self) -> &'static [&'static str] {
        match self {
            Self::Domain => &[
                ":requirements",
                ":types",
                ":constants",
                ":predicates",
                ":action",
            ],
            Self::Problem => &[
                ":domain",
                ":requirements",
                ":objects",
                ":init",
                ":hidden",
                ":goal",
            ],
        }
    }
}

pub struct Sections<'t, 's> {
    pub title: &'t Tree<'s>,
    pub name: &'t str,
    trees: &'t [Tree<'s>],
}

impl<'t, 's> Sections<'t, 's> {
    /// The definition of that kind among the `trees` of `source`, which may hold one of each.
    pub fn find(source: &Source, trees: &'t [Tree<'s>], kind: Kind) -> Result<Self, Error> {
        let word = kind.word();
        let (mut found, mut other) = (None, None);
        for tree in trees {
            let (title, sections) = match tree.form() {
                Some(("define", [title, sections @ ..])) => (title, sections),
                Some(("in-package", _)) => continue,
                _ if found.is_some() => return Err(tree.expected("the end of the file")),
                _ => return Err(tree.expected(&format!("`(define ({word} NAME) ..)`"))),
            };
            match title.form() {
                Some((head, [_])) if head == word && found.is_some() => {
                    return Err(title.mistake(format!("this file defines a second {word}")));
                }
                Some((head, [name])) if head == word => {
                    let name = name.name("a name")?;
                    found = Some(Self {
                        title,
                        name,
                        trees: sections,
                    });
                }
                Some((head @ ("domain" | "problem"), [_])) => other = Some((title, head)),
                _ => return Err(title.expected(&format!("`({word} NAME)`"))),
            }
        }
        let found = found.ok_or_else(|| match other {
            Some((title, head)) => title.mistake(format!(
                "this is a {head}, where the {word} is expected: are the files swapped? The domain comes first"
            )),
            None => source.place(0, 0).mistake(format!("the file is empty: it defines no {word}")),
        })?;
        found.check(kind)?;
        Ok(found)
    }

    fn check(&self, kind: Kind) -> Result<(), Error> {
        for tree in self.trees {
            let head = tree.form().map(|(head, _)| head).unwrap_or_default();
            if !kind.sections().contains(&head) {
                let known = kind.sections().join("`, `");
                let unknown =
                    || tree.expected(&format!("a section of a {}: `{known}`", kind.word()));
                return Err(refuse(tree, head).unwrap_or_else(unknown));
            }
        }
        Ok(())
    }

    /// Each section with that keyword, and its contents.
    pub fn all(&self, keyword: &str) -> impl Iterator<Item = (&'t Tree<'s>, &'t [Tree<'s>])> {
        self.trees.iter().filter_map(move |tree| {
            let (head, contents) = tree.form()?;
            (head == keyword).then_some((tree, contents))
        })
    }

    /// The one section with that keyword.
    pub fn only(&self, keyword: &str) -> Result<&'t Tree<'s>, Error> {
        let mut all = self.all(keyword);
        match (all.next(), all.next()) {
            (Some((tree, _)), None) => Ok(tree),
            (_, Some((second, _))) => Err(second.mistake(format!("`{keyword}` is given twice"))),
            (None, _) => Err(self.title.mistake(format!("`({keyword} ..)` is missing"))),
        }
    }
}
