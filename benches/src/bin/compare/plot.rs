//! The plot of cost per action against floor size, as SVG.

use std::fmt::{self, Display};

use crate::table::figure;

const LEFT: f64 = 64.0;
const RIGHT: f64 = 616.0;
const TOP: f64 = 48.0;
const BOTTOM: f64 = 264.0;
/// Keeps the first and last points off the edges.
const INSET: f64 = 24.0;
const COLOUR: &str = "#1f6feb";

/// Sides of square floors, ascending, each with its microseconds per action.
pub struct CostPerAction<'a>(pub &'a [(u16, f64)]);

/// The distance between grid lines: 1, 2 or 5 times a power of ten.
fn grid_step(highest: f64) -> f64 {
    let least = highest / 5.0;
    let power = 10_f64.powf(least.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power);
    steps.find(|&step| step >= least).unwrap_or(10.0 * power)
}

impl Display for CostPerAction<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Some(&(first, _)), Some(&(last, _))) = (self.0.first(), self.0.last()) else {
            return Ok(());
        };
        let highest = 1.1 * self.0.iter().map(|&(_, cost)| cost).fold(0.0, f64::max);
        let step = grid_step(highest);
        let lines = (highest / step).ceil();
        let decades = |side: u16| (f64::from(side) / f64::from(first)).log10();
        let x = |side| LEFT + INSET + (RIGHT - LEFT - 2.0 * INSET) * decades(side) / decades(last);
        let y = |cost: f64| BOTTOM - (BOTTOM - TOP) * cost / (lines * step);

        writeln!(
            f,
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 320" width="640" height="320" font-family="sans-serif" font-size="12" text-anchor="middle" fill="#333">
<rect width="640" height="320" fill="#fff"/>
<text x="340" y="26" font-size="15">The cleanbot's cost per action</text>
<text x="340" y="306">Side of the floor in cells (logarithmic)</text>
<text transform="translate(18 156) rotate(-90)">Microseconds per action</text>"##
        )?;
        for line in (0..=5).map(f64::from).take_while(|&line| line <= lines) {
            let (label, y) = ((line * step * 1e3).round() / 1e3, y(line * step));
            writeln!(f, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#ddd"/>"##)?;
            writeln!(
                f,
                r#"<text x="{LEFT}" y="{y:.1}" dx="-8" dy="4" text-anchor="end">{label}</text>"#
            )?;
        }
        write!(
            f,
            r#"<polyline fill="none" stroke="{COLOUR}" stroke-width="2" points=""#
        )?;
        for &(side, cost) in self.0 {
            write!(f, "{:.1},{:.1} ", x(side), y(cost))?;
        }
        writeln!(f, r#""/>"#)?;
        for &(side, cost) in self.0 {
            let (x, y, label) = (x(side), y(cost), figure(cost));
            writeln!(
                f,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="3.5" fill="{COLOUR}"/>"#
            )?;
            writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" dy="-10">{label}</text>"#)?;
            writeln!(f, r#"<text x="{x:.1}" y="{BOTTOM}" dy="18">{side}</text>"#)?;
        }
        writeln!(f, "</svg>")
    }
}
