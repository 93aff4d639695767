//! Line plots as SVG.

use std::fmt::{self, Display};
use std::fs;

use anyhow::{Context, Result};

use crate::in_workspace;
use crate::table::figure;

const LEFT: f64 = 64.0;
const RIGHT: f64 = 616.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 264.0;
/// Keeps the first and last points off the edges.
const INSET: f64 = 24.0;
const COLOURS: [&str; 2] = ["#1f6feb", "#bc4c00"];

pub struct Plot {
    pub title: &'static str,
    pub x: Axis,
    pub y: Axis,
    /// Each with its name and its points from left to right. All have the same places on `x`.
    pub lines: Vec<(&'static str, Vec<(f64, f64)>)>,
}

/// With its label.
#[derive(Clone, Copy)]
pub enum Axis {
    Linear(&'static str),
    Logarithmic(&'static str),
}

impl Axis {
    /// Where `value` lies from `low` to `high`, from 0 to 1.
    fn share(self, value: f64, low: f64, high: f64) -> f64 {
        match self {
            Self::Linear(_) => (value - low) / (high - low),
            Self::Logarithmic(_) => (value / low).ln() / (high / low).ln(),
        }
    }

    /// Round values that reach from `lowest` to `highest`.
    fn grid(self, lowest: f64, highest: f64) -> Vec<f64> {
        let power = |value: f64| 10_f64.powf(value.log10().floor());
        let steps = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power(highest / 5.0));
        let step = steps.into_iter().find(|&step| step >= highest / 5.0);
        let (first, factor, step) = match self {
            Self::Linear(_) => (0.0, 1.0, step.unwrap_or(highest)),
            Self::Logarithmic(_) => (power(lowest), 10.0, 0.0),
        };
        let next = |&value: &f64| (value < highest).then_some(value * factor + step);
        std::iter::successors(Some(first), next).collect()
    }
}

impl Display for Axis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear(label) => f.write_str(label),
            Self::Logarithmic(label) => write!(f, "{label} (logarithmic)"),
        }
    }
}

impl Plot {
    /// Writes `docs/NAME.svg`.
    pub fn save(&self, name: &str) -> Result<()> {
        let path = in_workspace(&format!("docs/{name}.svg"));
        fs::write(&path, self.to_string())
            .with_context(|| format!("cannot write {}", path.display()))
    }
}

impl Display for Plot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let places = &self.lines[0].1;
        let (first, last) = (places[0].0, places[places.len() - 1].0);
        let values = || {
            self.lines
                .iter()
                .flat_map(|(_, points)| points)
                .map(|point| point.1)
        };
        let grid = self.y.grid(
            values().fold(f64::INFINITY, f64::min),
            1.1 * values().fold(0.0, f64::max),
        );
        let x =
            |value| LEFT + INSET + (RIGHT - LEFT - 2.0 * INSET) * self.x.share(value, first, last);
        let y =
            |value| BOTTOM - (BOTTOM - TOP) * self.y.share(value, grid[0], grid[grid.len() - 1]);

        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 320" width="640" height="320" font-family="sans-serif" font-size="12" text-anchor="middle" fill="#333">
<rect width="640" height="320" fill="#fff"/>
<text x="340" y="26" font-size="15">{}</text>
<text x="340" y="306">{}</text>
<text transform="translate(18 156) rotate(-90)">{}</text>"##,
            self.title, self.x, self.y
        )?;
        for &value in &grid {
            let (label, y) = ((value * 1e3).round() / 1e3, y(value));
            writeln!(f, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##)?;
            writeln!(
                f,
                r#"<text x="{LEFT}" y="{y:.1}" dx="-8" dy="4" text-anchor="end">{label}</text>"#
            )?;
        }
        for &(place, _) in places {
            writeln!(
                f,
                r#"<text x="{:.1}" y="{BOTTOM}" dy="18">{place}</text>"#,
                x(place)
            )?;
        }
        for (((name, points), colour), row) in self.lines.iter().zip(COLOURS).zip(1_u8..) {
            let legend = TOP + 16.0 * f64::from(row);
            writeln!(f, r#"<g fill="{colour}">"#)?;
            writeln!(
                f,
                r#"<text x="{LEFT}" y="{legend}" dx="8" text-anchor="start">{name}</text>"#
            )?;
            write!(
                f,
                r#"<polyline fill="none" stroke="{colour}" stroke-width="2" points=""#
            )?;
            for &(place, value) in points {
                write!(f, "{:.1},{:.1} ", x(place), y(value))?;
            }
            writeln!(f, r#""/>"#)?;
            for &(place, value) in points {
                let (x, y, label) = (x(place), y(value), figure(value));
                writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5"/>"#)?;
                writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" dy="-8">{label}</text>"#)?;
            }
            writeln!(f, "</g>")?;
        }
        writeln!(f, "</svg>")
    }
}
