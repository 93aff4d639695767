//! PDDL text as words and lists. The files are taken to be well formed.

use anyhow::{Context, Result};

/// A word has no items, and a list has an empty word.
#[derive(Clone, Debug, Default)]
pub struct Tree {
    pub word: String,
    pub items: Vec<Tree>,
}

impl Tree {
    pub fn parse(text: &str) -> Result<Self> {
        let code: Vec<_> = text
            .lines()
            .filter_map(|line| line.split(';').next())
            .collect();
        let spaced = code
            .join(" ")
            .to_lowercase()
            .replace('(', " ( ")
            .replace(')', " ) ");
        let mut open = vec![Self::default()];
        for word in spaced.split_whitespace() {
            let tree = match word {
                "(" => {
                    open.push(Self::default());
                    continue;
                }
                ")" => open.pop().unwrap_or_default(),
                _ => Self {
                    word: word.to_owned(),
                    items: Vec::new(),
                },
            };
            open.last_mut().context("a `)` too many")?.items.push(tree);
        }
        open.swap_remove(0).items.pop().context("a `)` is missing")
    }

    pub fn head(&self) -> &str {
        self.items.first().map_or("", |first| &first.word)
    }

    pub fn rest(&self) -> &[Self] {
        self.items.get(1..).unwrap_or_default()
    }

    /// The contents of each list in this one that starts with `head`.
    pub fn sections(&self, head: &str) -> impl Iterator<Item = &[Self]> {
        self.items
            .iter()
            .filter(move |item| item.head() == head)
            .map(Self::rest)
    }
}

/// The names in `a b - type c`, each with its type.
pub fn typed(list: &[Tree]) -> Vec<(String, String)> {
    let mut names: Vec<(String, String)> = Vec::new();
    let (mut words, mut untyped) = (list.iter().map(|tree| &tree.word), 0);
    while let Some(word) = words.next() {
        if word == "-" {
            let kind = words.next().cloned().unwrap_or_default();
            names[untyped..]
                .iter_mut()
                .for_each(|(_, of)| of.clone_from(&kind));
            untyped = names.len();
        } else {
            names.push((word.clone(), "object".to_owned()));
        }
    }
    names
}
