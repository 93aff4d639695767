//! Where the floor comes from and where the picture goes.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;

use cleanbot::{Floor, Outcome};

use crate::error::Error;
use crate::options::Options;
use crate::view::svg;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub fn load_floor(options: &Options) -> Result<Floor, Error> {
    match (&options.floor, options.random) {
        (Some(path), _) => read_floor(path).map_err(Error::Floor),
        (None, Some(size)) => {
            let density = options.density.unwrap_or_default();
            Ok(Floor::random(size, density, options.seed))
        }
        (None, None) => Ok(Floor::paper()),
    }
}

fn read_floor(path: &Path) -> Result<Floor, String> {
    if is_standard_stream(path) {
        return Floor::read(io::stdin().lock()).map_err(|error| error.in_file("<stdin>"));
    }
    let name = path.display().to_string();
    let file = File::open(path).map_err(|error| format!("{name}: {error}"))?;
    Floor::read(file).map_err(|error| error.in_file(&name))
}

/// Finds a bad path before a long run and not after it, and leaves the disk as it was.
pub fn check_picture(path: &Path) -> Result<(), Error> {
    check_replaceable(path)?;
    let probe = match File::create_new(path).map(drop) {
        Ok(()) => fs::remove_file(path),
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        Err(_) if path.is_file() || path.is_dir() => {
            OpenOptions::new().append(true).open(path).map(drop)
        }
        // Opening and closing a named pipe would end its reader's input.
        Err(_) => Ok(()),
    };
    probe.map_err(|source| picture_error(path, source))
}

pub fn save_picture(path: &Path, floor: &Floor, outcome: &Outcome) -> Result<(), Error> {
    check_replaceable(path)?;
    let save = || {
        let mut file = BufWriter::new(File::create(path)?);
        svg::write(&mut file, floor, outcome)?;
        file.flush()
    };
    save().map_err(|source| picture_error(path, source))
}

/// A picture may replace only a picture, or an empty file.
fn check_replaceable(path: &Path) -> Result<(), Error> {
    const PROLOGUE_BYTES: u64 = 64 << 10;
    if !path.is_file() {
        return Ok(());
    }
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(PROLOGUE_BYTES).read_to_end(&mut start))
        .map_err(|source| picture_error(path, source))?;
    if start.is_empty() || flux_text::read_to_string(&start[..]).is_ok_and(|text| is_svg(&text)) {
        Ok(())
    } else {
        Err(Error::NotAPicture(path.into()))
    }
}

/// Whether the first element is `svg`. An editor may have put declarations and comments before it.
fn is_svg(mut text: &str) -> bool {
    loop {
        text = text.trim_start();
        let prologue = [("<!--", "-->"), ("<?", "?>"), ("<!", ">"), ("]", ">")];
        let skip = |(open, close)| Some(text.strip_prefix(open)?.split_once(close)?.1);
        match prologue.into_iter().find_map(skip) {
            Some(rest) => text = rest,
            None => return text.starts_with("<svg"),
        }
    }
}

fn picture_error(path: &Path, source: io::Error) -> Error {
    let path = path.into();
    Error::Picture { path, source }
}
