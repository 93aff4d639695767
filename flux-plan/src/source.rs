//! The text of a file, and places in it.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use crate::limits::FILE_BYTES;
use crate::{Error, Mistake};

/// A text, with the name that errors call it by.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

/// Some bytes of a source.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Place<'s> {
    pub source: &'s Source,
    pub start: usize,
    pub end: usize,
}

impl Source {
    /// A text that is already in memory.
    #[must_use]
    pub fn new(name: impl Into<String>, text: &str) -> Self {
        // DOS editors end a file with Ctrl-Z.
        let text = text.trim_start_matches('\u{feff}').trim_end_matches('\x1a');
        Self {
            name: name.into(),
            text: text.replace("\r\n", "\n").replace('\r', "\n"),
        }
    }

    /// Reads a file in UTF-8 or UTF-16.
    ///
    /// # Errors
    /// If it cannot be read, is in UTF-32, or is too large.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        match File::open(path).and_then(decode) {
            Ok(text) => Ok(Self::new(path.display().to_string(), &text)),
            Err(error) => Err(Error::Read {
                path: path.to_owned(),
                error,
            }),
        }
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn place(&self, start: usize, end: usize) -> Place<'_> {
        Place {
            source: self,
            start,
            end,
        }
    }
}

fn decode(file: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    file.take(FILE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > FILE_BYTES {
        let most = FILE_BYTES >> 20;
        let cause = format!("it is larger than the limit of {most} MiB");
        return Err(io::Error::other(cause));
    }
    flux_text::read_to_string(&bytes[..]).map_err(io::Error::other)
}

impl Place<'_> {
    pub fn line(self) -> usize {
        self.source.text[..self.start].matches('\n').count() + 1
    }

    pub fn mistake(self, cause: impl Into<String>) -> Error {
        let text = &self.source.text;
        let from = text[..self.start].rfind('\n').map_or(0, |at| at + 1);
        let to = text[from..].find('\n').map_or(text.len(), |at| from + at);
        Error::Mistake(Box::new(Mistake {
            file: self.source.name.clone(),
            line: self.line(),
            text: text[from..to].to_owned(),
            marked: self.start - from..self.end.min(to) - from,
            cause: cause.into(),
        }))
    }
}
