//! The runtime's modules import one way.

use std::fs;
use std::path::{Path, PathBuf};

/// Each may name only those before it.
const LAYERS: &[&str] = &[
    "hash", "stack", "ids", "limits", "term", "fd", "logic", "error", "argument", "store", "trace",
    "engine", "goal", "derived", "solver", "support", "save",
];

fn sources(path: &Path) -> Vec<PathBuf> {
    if path.file_stem().is_some_and(|name| name == "tests") {
        return Vec::new();
    }
    match fs::read_dir(path) {
        Ok(entries) => entries
            .flat_map(|entry| sources(&entry.unwrap().path()))
            .collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .is_some_and(|it| it == "rs")
                .then(|| path.to_owned()),
        ),
    }
}

fn code(path: &Path) -> String {
    let text = fs::read_to_string(path).unwrap();
    let lines = text.lines().take_while(|line| *line != "mod tests {");
    lines
        .filter(|line| !line.trim_start().starts_with("//"))
        .collect()
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The first names of the paths that start with `root`.
fn imports<'a>(code: &'a str, root: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(root).skip(1).flat_map(|rest| {
        let list = rest
            .strip_prefix('{')
            .and_then(|list| list.split('}').next());
        let paths =
            list.unwrap_or(rest)
                .split(',')
                .take(if list.is_some() { usize::MAX } else { 1 });
        paths.filter_map(|path| words(path).next())
    })
}

#[test]
fn no_module_names_a_later_one() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../chr-runtime/src");
    let exports = code(&root.join("lib.rs"));
    let layer = |name: &str| {
        let export = exports
            .split("pub use ")
            .find(|it| words(it.split(';').next().unwrap()).any(|word| word == name));
        let module = if LAYERS.contains(&name) {
            Some(name)
        } else {
            export.and_then(|it| words(it).next())
        };
        LAYERS.iter().position(|layer| Some(*layer) == module)
    };
    let mut wrong = Vec::new();
    for path in sources(&root) {
        let inner = path.strip_prefix(&root).unwrap();
        let module = words(inner.to_str().unwrap()).next().unwrap();
        if ["lib", "macros"].contains(&module) {
            continue;
        }
        let own = layer(module).unwrap_or_else(|| panic!("`{module}` has no layer"));
        let up = "super::".repeat(inner.iter().count() - usize::from(inner.ends_with("mod.rs")));
        let code = code(&path).replace("    pub use super::", ""); // Those are in an inline module.
        let names = imports(&code, "crate::").chain(imports(&code, &up));
        wrong.extend(
            names
                .filter(|name| layer(name).is_none_or(|other| other > own))
                .map(|name| format!("{}: {name}", inner.display())),
        );
    }
    assert_eq!(wrong, [""; 0]);
}
