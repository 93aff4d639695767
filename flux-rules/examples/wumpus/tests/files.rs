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
fn layout_does_not_matter() {
    let clean: World = "P WG\n. .\n".parse().unwrap();
    let saved = "\u{feff}// a cave\r\n\r\n  p\tgw  // north\r\n.   . ";
    assert_eq!(saved.parse(), Ok(clean));
}

#[test]
fn a_bad_file_is_refused_with_the_place_and_the_cause() {
    let wide = ". ".repeat(300);
    for (text, message) in [
        ("// nothing\n", "there are no cells"),
        (
            &wide,
            "the cave is 300 by 1 cells, but a side may have at most 16",
        ),
        (
            "W G\n\n.",
            "line 3: this row is 1 wide, but the first is 2 wide",
        ),
        (
            "W  X\n. G",
            "line 1, column 4: \"X\" is not a cell; \
             write `.`, or any of `P`, `W` and `G`, then a space",
        ),
        (
            "W G\n. W",
            "line 2, column 3: a second Wumpus, but a cave has just one",
        ),
        (
            ". G GW",
            "line 1, column 5: a second heap of gold, but a cave has just one",
        ),
        (". G", "the cave has no Wumpus (`W`)"),
        (". W", "the cave has no gold (`G`)"),
        (
            "W G\nP .",
            "line 2, column 1: the entrance, at the bottom left, must be safe",
        ),
    ] {
        assert_eq!(text.parse::<World>().unwrap_err().to_string(), message);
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
