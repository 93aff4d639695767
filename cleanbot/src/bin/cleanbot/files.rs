//! Where the floor comes from and where the picture and the page go.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;

use cleanbot::{Floor, Outcome};
use flux_rules::chr_runtime::trace::Trace;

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

/// What the command can write to a file.
#[derive(Clone, Copy)]
pub enum Format {
    Picture,
    Page,
}

/// Finds a bad path before a long run and not after it, and leaves the disk as it was.
pub fn check(path: &Path, format: Format) -> Result<(), Error> {
    check_replaceable(path, format)?;
    let probe = match File::create_new(path).map(drop) {
        Ok(()) => fs::remove_file(path),
        Err(error) if error.kind() != ErrorKind::AlreadyExists => Err(error),
        Err(_) if path.is_file() || path.is_dir() => {
            OpenOptions::new().append(true).open(path).map(drop)
        }
        // Opening and closing a named pipe would end its reader's input.
        Err(_) => Ok(()),
    };
    probe.map_err(|source| file_error(path, source))
}

pub fn save_picture(path: &Path, floor: &Floor, outcome: &Outcome) -> Result<(), Error> {
    check_replaceable(path, Format::Picture)?;
    let save = || {
        let mut file = BufWriter::new(File::create(path)?);
        svg::write(&mut file, floor, outcome)?;
        file.flush()
    };
    save().map_err(|source| file_error(path, source))
}

pub fn save_page(path: &Path, floor: &Floor) -> Result<(), Error> {
    let page = cleanbot::record(floor, Trace::PAGE_FIRINGS)?.to_html();
    check_replaceable(path, Format::Page)?;
    fs::write(path, page).map_err(|source| file_error(path, source))
}

/// A file may replace only one of its own format, or an empty one.
fn check_replaceable(path: &Path, format: Format) -> Result<(), Error> {
    const PROLOGUE_BYTES: u64 = 64 << 10;
    if !path.is_file() {
        return Ok(());
    }
    let mut start = Vec::new();
    File::open(path)
        .and_then(|file| file.take(PROLOGUE_BYTES).read_to_end(&mut start))
        .map_err(|source| file_error(path, source))?;
    let text = flux_text::read_to_string(&start[..]).unwrap_or_default();
    match format {
        _ if start.is_empty() => Ok(()),
        Format::Picture if !is_svg(&text) => Err(Error::NotAPicture(path.into())),
        Format::Page if !Trace::is_page(&text) => Err(Error::NotAPage(path.into())),
        _ => Ok(()),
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

fn file_error(path: &Path, source: io::Error) -> Error {
    let path = path.into();
    Error::File { path, source }
}
