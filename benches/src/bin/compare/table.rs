//! Markdown tables, and the way figures are written in them.

use std::fmt::{self, Display};

/// Stands for a figure that was not measured.
pub const MISSING: &str = "-";

/// A table whose first column is aligned left and the others right.
pub struct Table<const COLUMNS: usize> {
    rows: Vec<[String; COLUMNS]>,
}

impl<const COLUMNS: usize> Table<COLUMNS> {
    pub fn new(header: [&str; COLUMNS]) -> Self {
        let rows = vec![header.map(str::to_owned)];
        Self { rows }
    }

    /// Adds a row, and shows it as progress.
    pub fn row(&mut self, cells: [String; COLUMNS]) {
        eprintln!("  {}", cells.join(" | "));
        self.rows.push(cells);
    }
}

impl<const COLUMNS: usize> Display for Table<COLUMNS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| {
            self.rows
                .iter()
                .map(|row| row[column].chars().count())
                .fold(3, usize::max)
        });
        for (index, row) in self.rows.iter().enumerate() {
            write!(f, "| {:<1$} |", row[0], widths[0])?;
            for (cell, width) in row.iter().zip(widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            writeln!(f)?;
            if index == 0 {
                write!(f, "|-{}-|", "-".repeat(widths[0]))?;
                for &width in &widths[1..] {
                    write!(f, "-{}:|", "-".repeat(width))?;
                }
                writeln!(f)?;
            }
        }
        Ok(())
    }
}

/// A table of targets, each with the figure that decides it.
pub struct Targets(Table<3>);

impl Targets {
    pub fn new() -> Self {
        Self(Table::new(["Target", "Measured", "Met"]))
    }

    pub fn at_least(&mut self, target: &str, measured: Option<f64>, bound: f64) {
        self.add(
            target,
            optional(measured),
            measured.map(|value| value >= bound),
        );
    }

    pub fn at_most(&mut self, target: &str, measured: Option<f64>, bound: f64) {
        self.add(
            target,
            optional(measured),
            measured.map(|value| value <= bound),
        );
    }

    pub fn add(&mut self, target: &str, measured: String, met: Option<bool>) {
        self.0
            .rows
            .push([target.to_owned(), measured, verdict(met)]);
    }
}

impl Display for Targets {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

pub fn verdict(met: Option<bool>) -> String {
    match met {
        Some(true) => "yes",
        Some(false) => "**no**",
        None => MISSING,
    }
    .to_owned()
}

/// At least three digits, and no more decimals than that takes.
pub fn figure(value: f64) -> String {
    match value {
        ..10.0 => format!("{value:.2}"),
        10.0..100.0 => format!("{value:.1}"),
        _ => grouped(format!("{value:.0}")),
    }
}

pub fn optional(value: Option<f64>) -> String {
    value.map_or_else(|| MISSING.to_owned(), figure)
}

pub fn milliseconds(seconds: f64) -> String {
    figure(seconds * 1e3)
}

/// A whole number with commas between the thousands.
pub fn grouped(number: impl Display) -> String {
    let mut digits = number.to_string();
    for position in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(position, ',');
    }
    digits
}

pub fn geometric_mean(values: &[f64]) -> Option<f64> {
    let count = u32::try_from(values.len())
        .ok()
        .filter(|&count| count > 0)?;
    Some((values.iter().map(|value| value.ln()).sum::<f64>() / f64::from(count)).exp())
}
