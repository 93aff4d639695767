//! Bytes to text, a piece at a time, so that a fault in an endless input is still found.

use std::io::{ErrorKind, Read};

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::error::{Cause, FloorError};

/// Ends an endless run of comments or blanks. The largest floor takes 32 MB as quoted CSV in UTF-16.
pub(super) const MAX_BYTES: usize = 64 << 20;

const PIECE_BYTES: usize = 16 << 10;

/// Hands the text of `input` to `consume`, without its byte-order mark.
///
/// Legacy code pages need no detection. They can only matter in comments, where their bytes decode
/// to replacement characters or other noise, and none of them uses CR or LF inside a character.
pub(super) fn stream(
    mut input: impl Read,
    mut consume: impl FnMut(&str) -> Result<(), FloorError>,
) -> Result<(), FloorError> {
    let mut head = Vec::new();
    let read = input.by_ref().take(4).read_to_end(&mut head);
    read.map_err(Cause::from)?;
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
            read => read.map_err(Cause::from)?,
        };
        let last = count == 0;
        text.clear();
        text.reserve(
            decoder
                .max_utf8_buffer_length(count)
                .ok_or(Cause::TooLong)?,
        );
        let _whole_piece_fits = decoder.decode_to_string(&bytes[..count], &mut text, last);
        consume(&text)?;
        if last {
            return Ok(());
        }
        total += count;
    }
    Err(Cause::TooLong.into())
}

/// The encoding unless a byte-order mark overrules it. A floor file starts with an ASCII
/// character, so the zero bytes around that one tell.
fn unmarked_encoding(head: &[u8]) -> Result<&'static Encoding, Cause> {
    match head {
        [0xFF, 0xFE, 0, 0] | [0, 0, 0xFE, 0xFF] | [1..=0x7F, 0, 0, 0] | [0, 0, 0, 1..=0x7F] => {
            Err(Cause::Utf32)
        }
        [1..=0x7F, 0, ..] => Ok(UTF_16LE),
        [0, 1..=0x7F, ..] => Ok(UTF_16BE),
        _ => Ok(UTF_8),
    }
}
