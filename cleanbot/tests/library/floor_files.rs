//! Floor files as people save them, and the faults in them.

use std::io::{self, Read};

use cleanbot::{Cell, Floor, Room};

const CLEAN: &str = "+.X\n++.\n";

fn read(bytes: impl AsRef<[u8]>) -> String {
    match Floor::read(bytes.as_ref()) {
        Ok(floor) => floor.to_string(),
        Err(error) => error.in_file("f"),
    }
}

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// Yields a pattern for ever.
struct Endless<I>(I);

impl<I: Iterator<Item = u8>> Read for Endless<I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        buffer[0] = self.0.next().unwrap();
        Ok(1)
    }
}

#[test]
fn the_last_row_is_the_southernmost() {
    let floor: Floor = CLEAN.parse().unwrap();
    assert_eq!(floor.room(Cell { x: 3, y: 2 }), Some(Room::Occupied));
    assert_eq!(floor.room(Cell { x: 2, y: 1 }), Some(Room::Hallway));
    assert_eq!(floor.room(Cell { x: 3, y: 1 }), Some(Room::Empty));
    assert_eq!(floor.room(Cell { x: 1, y: 3 }), None);
}

#[test]
fn every_layout_in_every_unicode_encoding_is_the_same_floor() {
    for text in [
        CLEAN,
        "+.X\r\n++.\r\n",
        "+.X\r++.\r",
        "+.X\r\r\n++.\r\r\n\u{1A}",
        "+.x\n++.",
        "\n\n  +.X  \n \t\n++.\t\n\n",
        "+ . X\n+\u{A0}+  .\n",
        "+\t.\tX\t\n+\t+\t.\t\n",
        "\t+\t.\tX\n\t+\t+\t.\n",
        "+\t\t.\t\tX\n+\t\t+\t\t.\n",
        "\t+.X\n++.\n",
        "+ .   X\n+ + .\n",
        "+,\t.,\t\tX\n+,+,.\n",
        "+,.,X\n+, +, .\n",
        "+;.;X;;\n;;;;\n+;+;.;\n",
        ",,+,.,X\n,,+,+,.\n",
        "\"+\",\".\",\"X\",\"\"\n\"+\",\"+\",\".\",\"\"\n",
        "// Büro 事務所 🤖 X.+\n+.X // \"north\n  //\n++.\n// end",
        "\"// one, two\",,\n+,.,X\n+,+,.\n",
        "+.X\n\u{FEFF}++.\n",
    ] {
        for text in [text.to_owned(), format!("\u{FEFF}{text}")] {
            assert_eq!(read(&text), CLEAN, "{text:?}");
            assert_eq!(read(utf16(&text, u16::to_le_bytes)), CLEAN, "LE {text:?}");
            assert_eq!(read(utf16(&text, u16::to_be_bytes)), CLEAN, "BE {text:?}");
        }
    }
}

#[test]
fn comments_may_be_in_a_legacy_code_page() {
    for (encoding, comment) in [
        (encoding_rs::WINDOWS_1252, "étage… café"),
        (encoding_rs::WINDOWS_1251, "этаж"),
        (encoding_rs::SHIFT_JIS, "事務所の表"),
        (encoding_rs::ISO_2022_JP, "事務所"),
        (encoding_rs::GB18030, "办公室聟"),
        (encoding_rs::BIG5, "辦公室"),
        (encoding_rs::EUC_KR, "사무실"),
    ] {
        let text = format!("// {comment}\n+.X\n//{comment}\r++.\n//{comment}");
        assert_eq!(read(encoding.encode(&text).0), CLEAN, "{encoding:?}");
    }
}

#[test]
fn a_character_may_straddle_two_reads() {
    let bytes = utf16("\u{FEFF}+\u{A0}.X\r\n++.", u16::to_le_bytes);
    let (head, tail) = bytes.split_at(5);
    assert_eq!(Floor::read(head.chain(tail)).unwrap().to_string(), CLEAN);
}

#[test]
fn a_fault_is_reported_with_its_place_and_cause() {
    let cases: &[(&[u8], &str)] = &[
        (b"", "f: the floor is empty"),
        (b"\xEF\xBB\xBF// only this\n\n", "f: the floor is empty"),
        (
            b"+..\r\n\r\n+.\r\n",
            "f:3:3: ragged rows: this row has width 2",
        ),
        (
            b"+ .\n+ . . X\n",
            "f:2:5: ragged rows: this row has width 4",
        ),
        (b"\xEF\xBB\xBF+o.\n", "f:1:2: unknown character 'o'"),
        (b"+..\r+\xE2\x80\xA6\r", "f:2:2: unknown character '…'"),
        (b"+.\xE9\n", "f:1:3: unknown character, which is not valid"),
        (b"++\x1B[2J", "f:1:3: unknown character '\\u{1b}'"),
        (b"/ note\n+\n", "f:1:1: unknown character '/'"),
        (b"+./", "f:1:3: unknown character '/'"),
        (b"+,,X\n+,.,,\n", "f:1:3: a cell is missing"),
        (b"+;.;X\n+; ;.\n", "f:2:4: a cell is missing"),
        (
            b"+\t\tX\t.\n+\t.\t\tX\n+\t+\t+\t\n",
            "f:1:3: a cell is missing",
        ),
        (b"+\t \tX\n+\t\t.\n", "f:1:4: a cell is missing"),
        (b"+   X .\n+ .   X\n+ + +\n", "f:1:3: a cell is missing"),
        (b"\"+\" \"\" \"X\"\n", "f:1:5: a cell is missing"),
        (
            b"+\tX\t\n\t+\t.\n",
            "f:2:2: this row starts in another column",
        ),
        (b"+,X,\n,+,.\n", "f:2:2: this row starts in another column"),
        (b"\"+\",\".\n", "f:1:5: this quotation mark is not closed"),
        (b"++\n  x+\n// end\n", "f:2:3: the robot's home (1,1)"),
        (b"\xFF\xFE\0\0+\0\0\0", "f: the text is in UTF-32"),
    ];
    for (bytes, expected) in cases {
        let message = read(bytes);
        assert!(message.starts_with(expected), "{message}, not {expected}");
    }
}

#[test]
fn a_side_may_have_2000_cells_and_no_more() {
    let (row, column) = (".".repeat(2000) + "\n", ".\n".repeat(2000));
    assert_eq!(read(&row), row);
    assert_eq!(read(&column), column);
    assert!(read(format!(".{row}")).starts_with("f:1:2001: the floor is too wide"));
    assert!(read(column + ".").starts_with("f:2001:1: the floor is too tall"));
}

#[test]
fn endless_input_is_refused() {
    fn refusal(input: impl Read) -> String {
        Floor::read(input).unwrap_err().to_string()
    }
    assert!(refusal(io::repeat(b'.')).contains("too wide"));
    assert!(refusal(Endless(".\n".bytes().cycle())).contains("too tall"));
    assert!(refusal(io::repeat(0)).contains("unknown character '\\0'"));
    assert!(refusal(io::repeat(b'/')).contains("over 64 MiB"));
}
