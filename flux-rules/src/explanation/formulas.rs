//! The printed formulas and changes of `Exact`, in the operators that a user builds them with.

use super::printed::{constraint, members};

/// A bracket that is still open.
enum Open {
    /// The piece at `start` is its parenthesis, and `members` have begun since.
    Connective {
        start: usize,
        members: usize,
        operator: &'static str,
    },
    Other,
}

/// The opening of each connective, what comes before it, and what joins its members.
const CONNECTIVES: [(&str, &str, &str); 3] = [
    ("all([", "", " & "),
    ("any([", "", " | "),
    ("none([", "!", " | "),
];

/// `any([none([a]),b])` as `!a | b`, wherever such a formula stands in the text.
pub(super) fn with_operators(mut text: &str) -> String {
    let (mut pieces, mut open) = (Vec::new(), Vec::new());
    let mut connectives = 0;
    while !text.is_empty() {
        let opening = CONNECTIVES.iter().find(|each| text.starts_with(each.0));
        let mut length = token_length(text);
        match (opening, open.last_mut(), &text[..length]) {
            (Some(&(opening, prefix, operator)), ..) if text[opening.len()..].starts_with("])") => {
                let is_true = (operator == " & ") == prefix.is_empty();
                pieces.push(if is_true { "true" } else { "false" });
                length = opening.len() + 2;
            }
            (Some(&(opening, prefix, operator)), ..) => {
                // One that stands alone needs no parentheses.
                let is_bare = connectives == 0 && prefix.is_empty();
                pieces.extend([prefix, if is_bare { "" } else { "(" }]);
                open.push(Open::Connective {
                    start: pieces.len() - 1,
                    members: 1,
                    operator,
                });
                (connectives, length) = (connectives + 1, opening.len());
            }
            (
                _,
                Some(Open::Connective {
                    members, operator, ..
                }),
                ",",
            ) => {
                *members += 1;
                pieces.push(operator);
            }
            (_, Some(&mut Open::Connective { start, members, .. }), "]")
                if text.starts_with("])") =>
            {
                if members == 1 {
                    pieces[start] = "";
                }
                pieces.push(if pieces[start].is_empty() { "" } else { ")" });
                open.pop();
                (connectives, length) = (connectives - 1, 2);
            }
            (.., token) => {
                match token {
                    "(" | "[" => open.push(Open::Other),
                    ")" | "]" => drop(open.pop()),
                    _ => {}
                }
                pieces.push(token);
            }
        }
        text = &text[length..];
    }
    pieces.concat()
}

/// That of a mark, a quoted symbol or a word.
fn token_length(text: &str) -> usize {
    let is_mark = |character| "()[], '".contains(character);
    if !text.starts_with('\'') {
        return text.find(is_mark).unwrap_or(text.len()).max(1);
    }
    let mut characters = text.char_indices().skip(1);
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => drop(characters.next()),
            '\'' => return at + 1,
            _ => {}
        }
    }
    text.len()
}

/// A list of `when(condition, positive, negative)`, latest first, as `when a & b: +c -d; when ..`.
pub(super) fn cases(list: &str) -> Option<String> {
    let case = |case| {
        let ("when", args) = constraint(case)? else {
            return None;
        };
        let [condition, positive, negative] = args[..] else {
            return None;
        };
        let mut words = vec![format!("when {}:", with_operators(condition))];
        for (sign, fluents) in [('+', positive), ('-', negative)] {
            words.extend(members(fluents)?.map(|fluent| format!("{sign}{fluent}")));
        }
        Some(words.join(" "))
    };
    let mut cases: Vec<_> = members(list)?.map(case).collect::<Option<_>>()?;
    cases.reverse();
    Some(cases.join("; "))
}
