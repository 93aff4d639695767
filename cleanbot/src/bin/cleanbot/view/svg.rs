//! The floor, the robot's path and its final knowledge as a picture.
//!
//! The plan is drawn in units of one cell, with cell (x,y) centred on the point `x, -y`.

use std::io::{self, Write};

use cleanbot::{Action, Cell, Floor, Outcome, Pose, Room, Size, Status};

use super::{map, summary};

const MARGIN: u32 = 44;
const LEGEND_WIDTH: u32 = 220;
const LEGEND_HEIGHT: u32 = 340;
const LEGEND_PITCH: u32 = 32;
/// Pixels per cell from which cells get outlines and symbols.
const DETAILED: u32 = 12;

const PATH: &str =
    r##"fill="none" stroke="#1d5fbf" stroke-linejoin="round" stroke-linecap="round""##;
const HALLWAY: &str = r##"fill="#1f2933" fill-opacity=".16""##;

const SYMBOLS: &str = r##"<defs>
<path id="person" d="M0-.3a.13.13 0 0 0 0 .26a.13.13 0 0 0 0-.26M-.22.28v-.07a.22.2 0 0 1 .44 0v.07z"/>
<g id="occupied" fill="#b3261e"><use href="#person"/></g>
<g id="undetected" fill="#9a8a5c"><use href="#person"/></g>
<g id="unknown" fill="none" stroke="#8a6d1a" stroke-width=".06" stroke-linecap="round"><path d="M-.11-.11a.11.11 0 1 1 .16.1q-.05.03-.05.09M0 .21v.001"/></g>
<path id="arrow" d="M0-.6l.09.19h-.18z" fill="#1d5fbf"/>
<g id="robot"><circle r=".27" fill="#1f2933"/><path d="M0-.18l.13.3l-.13-.07l-.13.07z" fill="#fff"/></g>
</defs>"##;

pub fn write(out: &mut dyn Write, floor: &Floor, outcome: &Outcome) -> io::Result<()> {
    let size = floor.size();
    let scale = (900 / u32::from(size.width().max(size.height()))).clamp(1, 68);
    let plan_width = scale * u32::from(size.width());
    let plan_height = scale * u32::from(size.height());
    let width = MARGIN + plan_width + LEGEND_WIDTH;
    let height = plan_height.max(LEGEND_HEIGHT) + MARGIN * 3 / 2;
    writeln!(
        out,
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="14" fill="#1f2933">
<title>The cleanbot's path and final knowledge on a {size} floor</title>
{SYMBOLS}
<rect width="{width}" height="{height}" fill="#fff"/>
<g transform="translate({MARGIN} {})">
<g transform="scale({scale}) translate(-.5 {}.5)">"##,
        MARGIN / 2,
        size.height(),
    )?;
    let detailed = scale >= DETAILED;
    write_plan(out, floor, outcome, detailed)?;
    writeln!(
        out,
        r##"</g>
<rect width="{plan_width}" height="{plan_height}" fill="none" stroke="#1f2933" stroke-width="2"/>"##
    )?;
    write_axes(out, size, scale)?;
    writeln!(out, r#"<g transform="translate({} 0)">"#, plan_width + 28)?;
    write_legend(out, floor, outcome, detailed)?;
    writeln!(out, "</g>\n</g>\n</svg>")
}

fn fill(status: Status) -> &'static str {
    match status {
        Status::Cleaned => r##"fill="#d9f2df""##,
        Status::Occupied => r##"fill="#f29a93""##,
        Status::Free => r##"fill="#fff""##,
        Status::Unknown => r##"fill="#fdeeb8""##,
    }
}

fn symbol(status: Status, room: Option<Room>) -> Option<&'static str> {
    match (status, room) {
        (Status::Occupied, _) => Some("occupied"),
        (Status::Unknown, Some(Room::Occupied)) => Some("undetected"),
        (Status::Unknown, _) => Some("unknown"),
        (Status::Cleaned | Status::Free, _) => None,
    }
}

fn write_plan(
    out: &mut dyn Write,
    floor: &Floor,
    outcome: &Outcome,
    detailed: bool,
) -> io::Result<()> {
    for status in Status::ALL {
        write_area(out, fill(status), outcome.cells(status))?;
    }
    write_area(out, HALLWAY, floor.cells(Room::Hallway))?;
    if detailed {
        write_grid(out, floor.size())?;
        for cell in floor.size().cells() {
            if let Some(id) = symbol(outcome.status(cell), floor.room(cell)) {
                writeln!(
                    out,
                    r##"<use href="#{id}" x="{}" y="-{}"/>"##,
                    cell.x, cell.y
                )?;
            }
        }
        for pose in advances(outcome) {
            write_turned(out, "arrow", pose)?;
        }
    }
    write_path(out, outcome, if detailed { ".05" } else { ".2" })?;
    write_turned(out, "robot", outcome.pose)
}

/// Fills cells that come by `x` and then by `y`, as one strip for each run in a column.
fn write_area(
    out: &mut dyn Write,
    fill: &str,
    cells: impl Iterator<Item = Cell>,
) -> io::Result<()> {
    let mut cells = cells.peekable();
    while let Some(&Cell { x, .. }) = cells.peek() {
        // An element for each column keeps attributes within the limits of XML parsers.
        write!(out, r#"<path {fill} shape-rendering="crispEdges" d=""#)?;
        while let Some(Cell { y, .. }) = cells.next_if(|cell| cell.x == x) {
            let mut run = 1;
            while cells.next_if_eq(&Cell { x, y: y + run }).is_some() {
                run += 1;
            }
            write!(out, "M{x}.5-{}.5v-{run}h-1v{run}z", y - 1)?;
        }
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

fn write_grid(out: &mut dyn Write, size: Size) -> io::Result<()> {
    write!(out, r##"<path stroke="#9aa5b1" stroke-width=".015" d=""##)?;
    for x in 1..size.width() {
        write!(out, "M{x}.5-.5v-{}", size.height())?;
    }
    for y in 1..size.height() {
        write!(out, "M.5-{y}.5h{}", size.width())?;
    }
    writeln!(out, r#""/>"#)
}

/// The pose before each move into a new cell. Every other move retraces one of these.
fn advances(outcome: &Outcome) -> impl Iterator<Item = Pose> {
    let mut pose = Pose::START;
    outcome.actions.windows(2).filter_map(move |pair| {
        let before = pose;
        pose = pose.after(pair[0]);
        (pair == [Action::Go, Action::Clean]).then_some(before)
    })
}

fn write_path(out: &mut dyn Write, outcome: &Outcome, thickness: &str) -> io::Result<()> {
    const MOVES_PER_ELEMENT: usize = 5000;
    let mut moves = advances(outcome).peekable();
    while moves.peek().is_some() {
        write!(out, r#"<path {PATH} stroke-width="{thickness}" d=""#)?;
        let mut pen = None;
        for Pose { at, facing } in moves.by_ref().take(MOVES_PER_ELEMENT) {
            if pen != Some(at) {
                write!(out, "M{}-{}", at.x, at.y)?;
            }
            match facing.offset() {
                (0, dy) => write!(out, "v{}", -dy)?,
                (dx, _) => write!(out, "h{dx}")?,
            }
            pen = Some(at.towards(facing));
        }
        writeln!(out, r#""/>"#)?;
    }
    Ok(())
}

/// Places a symbol that is drawn facing north.
fn write_turned(out: &mut dyn Write, id: &str, pose: Pose) -> io::Result<()> {
    let Cell { x, y } = pose.at;
    let degrees = 90 * u16::from(pose.facing.number() - 1);
    writeln!(
        out,
        r##"<use href="#{id}" transform="translate({x} -{y}) rotate({degrees})"/>"##
    )
}

fn write_axes(out: &mut dyn Write, size: Size, scale: u32) -> io::Result<()> {
    let roomy = |every: &u32| every * scale >= 40;
    let every = [1, 5, 10, 20].into_iter().find(roomy).unwrap_or(50);
    let labels = |side: u16| (1..=u32::from(side)).filter(|n| *n == 1 || n % every == 0);
    let bottom = scale * u32::from(size.height());
    for x in labels(size.width()) {
        let (left, top) = (x * scale - scale / 2, bottom + 20);
        writeln!(
            out,
            r#"<text x="{left}" y="{top}" text-anchor="middle">{x}</text>"#
        )?;
    }
    for y in labels(size.height()) {
        let top = bottom + 5 + scale / 2 - y * scale;
        writeln!(
            out,
            r#"<text x="-7" y="{top}" text-anchor="end">{y}</text>"#
        )?;
    }
    Ok(())
}

fn write_legend(
    out: &mut dyn Write,
    floor: &Floor,
    outcome: &Outcome,
    detailed: bool,
) -> io::Result<()> {
    let mark = |id: &str| format!(r##"<use href="#{id}"/>"##);
    let square = |fill: &str, id: Option<&str>| {
        let mark = id.map(mark).unwrap_or_default();
        format!(
            r##"<path d="M-.4-.4h.8v.8h-.8z" {fill} stroke="#9aa5b1" stroke-width=".03"/>{mark}"##
        )
    };
    let mut entries = Vec::new();
    for status in Status::ALL {
        let count = outcome.cells(status).count();
        if count > 0 {
            let label = format!("{count} {}", map::meaning(status));
            let symbol = symbol(status, None).filter(|_| detailed);
            entries.push((square(fill(status), symbol), label));
        }
    }
    let undetected = |cell| outcome.status(cell) == Status::Unknown;
    if detailed && floor.cells(Room::Occupied).any(undetected) {
        let icon = square(fill(Status::Unknown), Some("undetected"));
        entries.push((icon, "unknown, occupied".into()));
    }
    let hallway = square(fill(Status::Cleaned), None) + &square(HALLWAY, None);
    entries.push((hallway, "hallway".into()));
    let path = format!(r#"<path {PATH} stroke-width=".08" d="M-.4 0h.8M.2-.15l.2.15l-.2.15"/>"#);
    entries.push((path, "path, later retraced".into()));
    entries.push((mark("robot"), "robot".into()));

    let actions = summary::counted(outcome.actions.len(), "action");
    writeln!(out, r#"<text y="14" font-weight="bold">{actions}</text>"#)?;
    for (row, (icon, label)) in (1..).zip(entries) {
        writeln!(
            out,
            r#"<g transform="translate(12 {})"><g transform="scale(30)">{icon}</g><text x="22" y="5">{label}</text></g>"#,
            12 + row * LEGEND_PITCH,
        )?;
    }
    Ok(())
}
