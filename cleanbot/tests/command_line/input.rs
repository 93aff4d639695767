//! The ways to give the command a floor.

use std::fs;

use crate::{cleanbot, command, finish, recorded, scratch};

#[test]
fn the_default_is_the_papers_floor() {
    assert_eq!(cleanbot(&["--json"]).result(), recorded("paper"));
}

#[test]
fn a_dash_reads_standard_input() {
    let run = finish(&mut command(&["-", "--json"]), b"++...X..");
    assert_eq!(run.result(), recorded("corridor"));
}

#[test]
fn a_file_from_a_windows_spreadsheet_gives_the_same_result() {
    let text = "\u{FEFF}// Büro\r\n+\t+\t.\t.\t.\tx\t.\t.\t\r\n\r\n";
    let path = scratch("spreadsheet.txt");
    let bytes: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    fs::write(&path, bytes).unwrap();
    assert_eq!(cleanbot(&[&path, "--json"]).result(), recorded("corridor"));
}

#[test]
fn a_random_floor_follows_its_size_density_and_seed() {
    let floor = b"+......X\n+.XX..X.\n+.X.X.XX\n++++++++\n";
    let expected = finish(&mut command(&["-", "--json"]), floor).result();
    let random = |density, seed| {
        cleanbot(&[
            "--json",
            "--random",
            "8x4",
            "--density",
            density,
            "--seed",
            seed,
        ])
        .result()
    };
    assert_eq!(random("0.3", "1"), expected);
    assert_eq!(random("30%", "1"), expected);
    assert_ne!(random("0.3", "2"), expected);
    assert_eq!(random("0", "3")["cleaned"].as_array().unwrap().len(), 32);
}
