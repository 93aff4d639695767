//! World files and the command line.

use crate::run;
use crate::world::World;

#[test]
fn a_printed_world_reads_back() {
    for world in (0..100).map(World::random) {
        assert_eq!(world.to_string().parse(), Ok(world));
    }
}

#[test]
fn layout_and_encoding_do_not_matter() {
    let clean: World = "P WG .\n. . P\n".parse().unwrap();
    for text in [
        "\u{feff}// a cave\r\n\r\n  p\tgw\t.  // north\r\n.  .  p ",
        "P WG .\r. . P\r",
        "P  WG .\n.  .  P\n\u{1A}",
        "P,WG,.\n., ., P",
        ";;;\n;P;WG;.;\n;.;.;P;\n",
        "\"// one, two\",,\n\"P\",\"WG\",\".\"\n\".\",\".\",\"P\"\n",
        "P\tWG\t.\t\n.\t.\tP\t\n",
    ] {
        assert_eq!(text.parse().as_ref(), Ok(&clean), "{text:?}");
        for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
            let utf16: Vec<u8> = text.encode_utf16().flat_map(bytes).collect();
            assert_eq!(World::read(&utf16[..]).as_ref(), Ok(&clean), "{text:?}");
        }
    }
}

#[test]
fn cells_may_touch_where_that_has_one_meaning() {
    for (compact, spaced) in [
        (".G.\n..W\n..P", ". G .\n. . W\n. . P"),
        ("WG\n..", "W G\n. ."),
        ("PP\nGW", "P P\nG W"),
    ] {
        assert_eq!(compact.parse(), Ok(spaced.parse::<World>().unwrap()));
    }
    let column: World = "WG\n.".parse().unwrap();
    assert_eq!((column.grid.width, column.wumpus), (1, column.gold));
}

#[test]
fn a_bad_file_is_refused_with_the_place_and_the_cause() {
    let wide = ". ".repeat(300);
    for (text, expected) in [
        ("// nothing\n", "the cave is empty"),
        (
            &wide,
            "the cave is 300 by 1 cells, but a side may have at most 16",
        ),
        ("W G\n\n.", "3:2: ragged rows: this row has width 1"),
        ("W  X\n. G", "1:4: unknown character 'X'; a cell is `.`, or"),
        ("W\t\tG\n.\t.\t", "1:3: a cell is missing"),
        ("W G\n. W", "2:3: a second Wumpus, but a cave has just one"),
        (". G GW", "1:5: a second heap of gold"),
        (". G", "the cave has no Wumpus (`W`)"),
        (". W", "the cave has no gold (`G`)"),
        (
            "W G\nP .",
            "2:1: the entrance, at the bottom left, must be safe",
        ),
    ] {
        let message = text.parse::<World>().unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}, not {expected}");
    }
}

fn command(arguments: &[&str]) -> Result<String, String> {
    let arguments: Vec<_> = arguments.iter().map(Into::into).collect();
    let mut out = Vec::new();
    run(&arguments, &mut out).map_err(|error| error.to_string())?;
    Ok(String::from_utf8(out).unwrap())
}

#[test]
fn the_command_takes_a_file_or_a_seed() {
    let sample = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/wumpus/cave.txt");
    let report = command(&[sample]).unwrap();
    assert!(report.ends_with("The Wumpus is at (3,2).\nThe agent left with the gold.\n"));
    assert_eq!(command(&[]), Ok(report));

    let report = command(&["--seed", "7"]).unwrap();
    assert!(report.starts_with(&World::random(7).to_string()));
}

#[test]
fn a_bad_command_names_the_cause() {
    let error = |arguments| command(arguments).unwrap_err();
    assert_eq!(
        error(&["--seed", "x"]),
        "the seed `x` is not a natural number"
    );
    assert!(error(&["--seed"]).starts_with("usage: "));
    assert!(error(&["no-such-cave.txt"]).starts_with("no-such-cave.txt: "));
}
