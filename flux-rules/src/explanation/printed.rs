//! Taking apart the goals of a derivation, which come printed.

/// The name and the arguments of a constraint. `None` for a formula.
pub(super) fn constraint(goal: &str) -> Option<(&str, Vec<&str>)> {
    let (name, args) = goal.strip_suffix(')')?.split_once('(')?;
    (!name.is_empty() && name.chars().all(is_in_word)).then(|| (name, items(args)))
}

pub(super) fn members(list: &str) -> Option<impl Iterator<Item = &str>> {
    let inside = list.strip_prefix('[')?.strip_suffix(']')?;
    Some(items(inside).into_iter().filter(|item| !item.is_empty()))
}

/// The member of a list that has just one.
pub(super) fn only_member(list: &str) -> Option<&str> {
    let mut members = members(list)?;
    members.next().filter(|_| members.next().is_none())
}

pub(super) fn variables(goal: &str) -> impl Iterator<Item = &str> {
    let is_variable = |word: &&str| {
        word.strip_prefix('_')
            .is_some_and(|n| n.parse::<usize>().is_ok())
    };
    goal.split(|c| !is_in_word(c)).filter(is_variable)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Splits at the commas that are outside brackets and quoted symbols.
fn items(text: &str) -> Vec<&str> {
    let (mut items, mut start, mut depth, mut is_quoted) = (Vec::new(), 0, 0_usize, false);
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '\'' => is_quoted = !is_quoted,
            _ if is_quoted => {}
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            ',' if depth == 0 => {
                items.push(text[start..at].trim_start());
                start = at + 1;
            }
            _ => {}
        }
    }
    items.push(text[start..].trim_start());
    items
}
