//! The Rust that rules contain: containers, the context, and the methods of `prelude`'s own types.

use super::Type;
use super::Type::{Bag, Held, Int, Ints, Keyed, Maybe, Slice, Term, Terms, Truth};

/// An expression. The interpreter knows it by its name.
#[derive(Debug, PartialEq)]
pub struct Function {
    pub name: &'static str,
    /// With `$0` and `$1` for the arguments.
    pub text: &'static str,
    pub parameters: &'static [Type],
    pub result: Type,
}

const fn function(
    name: &'static str,
    text: &'static str,
    parameters: &'static [Type],
    result: Type,
) -> Function {
    Function {
        name,
        text,
        parameters,
        result,
    }
}

pub const TO_TERM: &Function = &function("same", "number($0)", &[Int], Term);
pub const COPIED: &Function = &function("same", "$0.iter().copied()", &[Slice], Slice);
pub const IS_EVEN: &Function = &function("even", "is_even($0)", &[Int], Truth);

/// Those of one name differ only in how they are written, or how they take their arguments.
pub const TOTAL: &[Function] = &[
    function("double", "double($0)", &[Int], Int),
    function("limit", "settings.limit", &[], Int),
    function("scale", "settings.scale($0)", &[Int], Int),
    function("row", "settings.row($0)", &[Int], Slice),
    function("digest", "$0.digest()", &[Bag], Int),
    function("digest", "$0.len()", &[Bag], Int),
    function("digest", "$0.fold(|n| n)", &[Bag], Int),
    function("digest", "digest(&$0)", &[Ints], Int),
    function("digest", "digest(&$0)", &[Slice], Int),
    function("first", "$0.cell.get()", &[Bag], Int),
    function("push", "$0.as_grown($1)", &[Bag, Int], Bag),
    function("rest", "$0.view()", &[Bag], Slice),
    function("same", "$0.as_slice()", &[Ints], Slice),
    function("length", "($0.len() as i64 % 4)", &[Ints], Int),
    function("length", "($0.len() as i64 % 4)", &[Terms], Int),
    function(
        "ground",
        "($0.iter().filter(|t| t.is_ground()).count() as i64)",
        &[Terms],
        Int,
    ),
    function("contains", "$0.contains(&$1)", &[Ints, Int], Truth),
    function("contains", "$0.contains(&$1)", &[Terms, Term], Truth),
    function(
        "set",
        "$0.as_ref().is_some_and(|t| t.is_ground())",
        &[Maybe],
        Truth,
    ),
    function("set", "$0.is_set()", &[Held], Truth),
    function("set", "$0.0.is_ground()", &[Keyed], Truth),
    function("less", "$0 < $1", &[Term, Term], Truth),
    function("less", "&$0 < &$1", &[Term, Term], Truth),
    function("less", "($1) > ($0)", &[Term, Term], Truth),
    function("less", "(0..1).any(|_| $0 < $1)", &[Term, Term], Truth),
    function("less", "$0 < $1", &[Term, Int], Truth),
];

/// These panic on some arguments. Only guards have them.
pub const PARTIAL: &[Function] = &[
    function("divide", "($0 / $1)", &[Int, Int], Int),
    function("divide", "($0 / $1)", &[Int, Int], Int),
    function("index", "$0[$1 as usize]", &[Ints, Int], Int),
    function("table", "settings.table[$0 as usize]", &[Int], Int),
    function("last", "$0.last()", &[Bag], Int),
    function("integer", "$0.as_int().expect(UNDEFINED)", &[Term], Int),
];

/// Goals that change the variable `$0`. One whose result is an `Int` binds `$2`.
pub const CHANGES: &[Function] = &[
    function("add", "{ $0 = ($0 + $1) % 4 }", &[Int, Int], Truth),
    function("add", "$0 = ($0 + $1) % 4", &[Int, Int], Truth),
    function("add", "{ $0 += $1; $0 %= 4; }", &[Int, Int], Truth),
    function("push", "{ $0.push($1) }", &[Ints, Int], Truth),
    function("push", "let () = $0.push($1)", &[Ints, Int], Truth),
    function("push", "{ $0.push($1) }", &[Terms, Term], Truth),
    function("push", "{ $0.put($1) }", &[Bag, Int], Truth),
    function(
        "push",
        "{ (0..1).for_each(|_| $0.put($1)) }",
        &[Bag, Int],
        Truth,
    ),
    function("push", "let $2 = $0.get($1)", &[Bag, Int], Int),
    function("mark", "let () = $0.cell.set($1)", &[Bag, Int], Truth),
    function("mark", "{ $0.mark($1) }", &[Bag, Int], Truth),
];

impl Function {
    pub fn consumes(&self) -> bool {
        let methods = [".len(", ".fold(", ".as_grown("];
        self.parameters.first() == Some(&Bag) && methods.iter().any(|name| self.text.contains(name))
    }

    /// Whether this change may be made to a name that is not `mut`.
    pub fn needs_no_mut(&self) -> bool {
        self.parameters[0] == Bag && self.text.starts_with("let")
    }

    pub fn with(&self, args: impl IntoIterator<Item = String>) -> String {
        let args = args.into_iter().enumerate();
        args.fold(self.text.to_owned(), |text, (at, arg)| {
            text.replace(&format!("${at}"), &arg)
        })
    }
}
