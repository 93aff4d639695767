//! JSON that is safe inside a `<script>` element.

use std::fmt::{self, Display, Write};
use std::sync::atomic::{AtomicUsize, Ordering};

use crate::term::brief::Cut;
use crate::term::print::{Numbering, WriteTerm};

/// The page shows no more of one constraint or goal.
const MOST_BYTES: usize = 2000;

/// A string literal, in ASCII, so that the page does not depend on how it is decoded.
pub(super) struct Quoted<'a>(pub(super) &'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_char('"')?;
        for unit in self.0.encode_utf16() {
            match u8::try_from(unit).map(char::from) {
                Ok(special @ ('"' | '\\')) => write!(f, "\\{special}")?,
                Ok(plain @ ' '..='~') if !"<>&".contains(plain) => f.write_char(plain)?,
                _ => write!(f, "\\u{unit:04x}")?,
            }
        }
        f.write_char('"')
    }
}

pub(super) fn write_list<T>(
    out: &mut String,
    items: impl IntoIterator<Item = T>,
    mut write: impl FnMut(&mut String, T) -> fmt::Result,
) {
    out.push('[');
    for (position, item) in items.into_iter().enumerate() {
        out.push_str(if position == 0 { "" } else { "," });
        // Writing to a string cannot fail.
        let _ = write(out, item);
    }
    out.push(']');
}

/// A text that fails when it is full, and its length for the writer of variables to read.
struct Bounded<'a>(&'a mut String, &'a AtomicUsize);

impl Write for Bounded<'_> {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        let text = &mut *self.0;
        for character in more.chars() {
            if text.len() >= MOST_BYTES {
                text.push('…');
                return Err(fmt::Error);
            }
            text.push(character);
        }
        self.1.store(text.len(), Ordering::Relaxed);
        Ok(())
    }
}

/// What `write` prints, as a list of strings with the numbers of its variables between them. The
/// page fills those in as they are bound at each step.
pub(super) fn template(
    numbering: &mut Numbering,
    write: impl FnOnce(&mut dyn Write, &mut WriteTerm) -> fmt::Result,
) -> String {
    let (mut text, length, mut gaps) = (String::new(), AtomicUsize::new(0), Vec::new());
    let _ = write(&mut Bounded(&mut text, &length), &mut |out, term| {
        Cut::Long.write(out, term, &mut |_, variable| {
            gaps.push((length.load(Ordering::Relaxed), numbering.number(variable)));
            Ok(())
        })
    });
    let (mut start, mut json) = (0, String::from("["));
    for (end, variable) in gaps {
        let _ = write!(json, "{},{variable},", Quoted(&text[start..end]));
        start = end;
    }
    let _ = write!(json, "{}]", Quoted(&text[start..]));
    json
}
