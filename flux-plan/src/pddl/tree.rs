//! Text to words and bracketed lists.

use crate::limits::NESTING;
use crate::source::Place;
use crate::{Error, Source};

#[derive(Debug)]
pub struct Tree<'s> {
    pub place: Place<'s>,
    kind: Kind<'s>,
}

#[derive(Debug)]
enum Kind<'s> {
    /// In lower case.
    Word(Box<str>),
    List(Box<[Tree<'s>]>),
}

impl<'s> Tree<'s> {
    pub fn word(&self) -> Option<&str> {
        match &self.kind {
            Kind::Word(word) => Some(word),
            Kind::List(_) => None,
        }
    }

    pub fn items(&self) -> Option<&[Tree<'s>]> {
        match &self.kind {
            Kind::Word(_) => None,
            Kind::List(items) => Some(items),
        }
    }

    /// The word that a list starts with, and the rest of it.
    pub fn form(&self) -> Option<(&str, &[Tree<'s>])> {
        let (head, rest) = self.items()?.split_first()?;
        Some((head.word()?, rest))
    }

    /// A word that is neither a variable nor a keyword.
    pub fn name(&self, what: &str) -> Result<&str, Error> {
        let name = self.word().filter(|word| !word.starts_with(['?', ':']));
        name.ok_or_else(|| self.expected(what))
    }

    /// The `N` parts of a list after its first word.
    pub fn operands<const N: usize>(&self) -> Result<&[Tree<'s>; N], Error> {
        let (head, rest) = self.form().ok_or_else(|| self.expected("a list"))?;
        rest.try_into()
            .map_err(|_| self.wrong_arity(head, N, rest.len()))
    }

    pub fn wrong_arity(&self, name: &str, wanted: usize, given: usize) -> Error {
        let plural = if wanted == 1 { "" } else { "s" };
        self.mistake(format!(
            "`{name}` takes {wanted} argument{plural}, but has {given} here"
        ))
    }

    pub fn mistake(&self, cause: impl Into<String>) -> Error {
        self.place.mistake(cause)
    }

    pub fn expected(&self, what: &str) -> Error {
        let found = match (self.word(), self.form()) {
            (Some(word), _) => format!("`{word}`"),
            (_, Some((head, _))) => format!("`({head} ..)`"),
            _ => "a list".to_owned(),
        };
        self.mistake(format!("expected {what}, found {found}"))
    }
}

/// The trees at the top level of a file.
pub fn parse(source: &Source) -> Result<Vec<Tree<'_>>, Error> {
    let mut parser = Parser::default();
    let text = source.text();
    let mut at = 0;
    while let Some(first) = text[at..].chars().next() {
        let after = at + first.len_utf8();
        let until =
            |ends: fn(char) -> bool| text[after..].find(ends).map_or(text.len(), |n| after + n);
        let mut place = source.place(at, after);
        match first {
            ';' => place.end = until(|c| c == '\n'),
            '(' => parser.open(place)?,
            ')' => parser.close(place)?,
            _ if is_blank(first) => {}
            char::REPLACEMENT_CHARACTER => {
                return Err(
                    place.mistake("this is not UTF-8 or UTF-16: save the file as one of them")
                );
            }
            _ if is_unreadable(first) => {
                let code = u32::from(first);
                let cause = format!("the character U+{code:04X} cannot stand in PDDL");
                return Err(place.mistake(cause));
            }
            _ => {
                place.end = until(|c| "();?".contains(c) || is_blank(c) || is_unreadable(c));
                parser.word(place, &text[at..place.end])?;
            }
        }
        at = place.end;
    }
    match parser.open.last() {
        Some((bracket, _)) => Err(bracket.mistake("this `(` is never closed: a `)` is missing")),
        None => Ok(parser.top),
    }
}

fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}')
}

fn is_unreadable(c: char) -> bool {
    c.is_control() || c == char::REPLACEMENT_CHARACTER
}

#[derive(Default)]
struct Parser<'s> {
    top: Vec<Tree<'s>>,
    open: Vec<(Place<'s>, Vec<Tree<'s>>)>,
    last_closed: Option<Place<'s>>,
}

impl<'s> Parser<'s> {
    fn open(&mut self, bracket: Place<'s>) -> Result<(), Error> {
        if self.open.len() == NESTING {
            let cause = format!("brackets are nested deeper than the limit of {NESTING}");
            return Err(bracket.mistake(cause));
        }
        self.open.push((bracket, Vec::new()));
        Ok(())
    }

    fn close(&mut self, bracket: Place<'s>) -> Result<(), Error> {
        let Some((mut place, items)) = self.open.pop() else {
            return Err(bracket.mistake("this `)` closes no `(`: there is one too many"));
        };
        place.end = bracket.end;
        self.last_closed = Some(bracket);
        self.push(place, Kind::List(items.into()));
        Ok(())
    }

    fn word(&mut self, place: Place<'s>, word: &str) -> Result<(), Error> {
        let word = word.to_lowercase();
        if word.starts_with(':') && self.in_definition() {
            self.check_depth(place, &word)?;
        }
        self.push(place, Kind::Word(word.into()));
        Ok(())
    }

    fn push(&mut self, place: Place<'s>, kind: Kind<'s>) {
        let siblings = self
            .open
            .last_mut()
            .map_or(&mut self.top, |(_, items)| items);
        siblings.push(Tree { place, kind });
    }

    fn in_definition(&self) -> bool {
        let open = self
            .open
            .first()
            .and_then(|(_, items)| items.first()?.word());
        let closed = self.top.last().and_then(Tree::form).map(|(head, _)| head);
        open == Some("define") || closed == Some("define")
    }

    /// Every keyword of a definition stands inside two brackets. So a wrong bracket shows at the
    /// next keyword, which is much nearer to it than the end of the file.
    fn check_depth(&self, place: Place<'s>, keyword: &str) -> Result<(), Error> {
        if self.open.len() == 2 {
            return Ok(());
        }
        let next = format!("`{keyword}` on line {}", place.line());
        let own_bracket = self.open.last().is_some_and(|(_, items)| items.is_empty());
        Err(match self.last_closed {
            _ if self.open.len() > 2 => {
                let (bracket, _) = self.open[self.open.len() - 1 - usize::from(own_bracket)];
                bracket.mistake(format!("this `(` is not closed before {next}: a `)` is missing"))
            }
            Some(bracket) => bracket.mistake(format!(
                "a `)` too many at or before this one, or a missing `(`, leaves {next} outside its brackets"
            )),
            None => place.mistake(format!("a `(` is missing before `{keyword}`")),
        })
    }
}
