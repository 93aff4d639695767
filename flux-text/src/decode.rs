//! Bytes to text, a piece at a time, so that a fault in an endless input is still found.

use std::io::{ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;

/// Ends an endless run of comments or blanks. The largest floor takes 32 MB as quoted CSV in UTF-16.
const MAX_BYTES: usize = 64 << 20;

const PIECE_BYTES: usize = 16 << 10;

/// The text of `input` without its byte-order mark, from UTF-8 or UTF-16. Bytes that are neither
/// become U+FFFD, so a comment may be in a legacy code page.
///
/// # Errors
/// If the input cannot be read, is in UTF-32 or is over 64 MiB.
pub fn read_to_string(input: impl Read) -> Result<String, Error> {
    let mut whole = String::new();
    stream(input, |text| {
        whole.push_str(text);
        Ok(())
    })?;
    Ok(whole)
}

/// Hands the text of `input` to `consume`, without its byte-order mark.
///
/// Legacy code pages need no detection. They can only matter in comments, where their bytes decode
/// to replacement characters or other noise, and none of them uses CR or LF inside a character.
pub(crate) fn stream(
    mut input: impl Read,
    mut consume: impl FnMut(&str) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut head = Vec::new();
    let read = input.by_ref().take(4).read_to_end(&mut head);
    read.map_err(Error::new)?;
    let mut decoder = unmarked_encoding(&head)?.new_decoder();
    // A terminal would wait for a second end of input.
    let rest = if head.len() < 4 { 0 } else { u64::MAX };
    let mut input = head.as_slice().chain(input.take(rest));

    let mut bytes = [0; PIECE_BYTES];
    let mut text = String::new();
    let mut total = 0;
    while total <= MAX_BYTES {
        let count = match input.read(&mut bytes) {
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            read => read.map_err(Error::new)?,
        };
        let last = count == 0;
        text.clear();
        text.reserve(decoder.max_utf8_buffer_length(count).ok_or_else(too_long)?);
        let _whole_piece_fits = decoder.decode_to_string(&bytes[..count], &mut text, last);
        consume(&text)?;
        if last {
            return Ok(());
        }
        total += count;
    }
    Err(too_long())
}

fn too_long() -> Error {
    Error::new(format!("the input is over {} MiB", MAX_BYTES >> 20))
}

/// The encoding unless a byte-order mark overrules it. A file of ours starts with an ASCII
/// character, so the zero bytes around that one tell.
fn unmarked_encoding(head: &[u8]) -> Result<&'static Encoding, Error> {
    match head {
        [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] | [1..=0x7F, 0, 0, 0] | [0, 0, 0, 1..=0x7F] => Err(
            Error::new("the text is in UTF-32; save it as UTF-8 or UTF-16"),
        ),
        [1..=0x7F, 0, ..] => Ok(UTF_16LE),
        [0, 1..=0x7F, ..] => Ok(UTF_16BE),
        _ => Ok(UTF_8),
    }
}
