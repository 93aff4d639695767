//! On any tokens the compiler returns, with Rust that parses, and the same Rust each time.

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use quote::quote;

use super::{checked, compile};
use crate::{analyse, driver, interface, plan};

const BASE: &str =
    r#"program Base; #[obligatory = "why"] constraint base(t: Term); base(0) <=> true;"#;

/// Valid blocks, which together use the whole language.
const VALID: [&str; 6] = [
    "#[doc = \"d\"] pub program P<T: Ord, const N: usize> where T: Copy; context c: Vec<u8>;
     constraint a(x: T, n: u8), b; #[doc = \"d\"] r @ a(x, n) / #[passive] a(x, m) <=> n + 1 == m && c[0] > n | b, a(x, n);",
    "program P; constraint l(x: Term, y: Term); l(x, y), l(y, x) <=> x = y;
     l(f(x, -1), [\"s\", _ | r]) ==> for (g, o) in select(r), covers(x, g), !is_var(x) | fresh (u, v), l([u, { 1 + 1 } | o], v);",
    "program P; private constraint a(p: (u8, Op), s: &str); a((n @ 1..=9, Op::A { k, .. } | Op::B(k)), \"s\" | \"t\"), a((n, _), s) ==>
     let Some(m): Option<u8> = f::<u8, u8>(n), absent a((m, _), _), not { a((k, Op::C), s), fail } | { println!(\"{m} {0}\", k) };",
    "program P; constraint a(n: i64); a(n) <=> let mut s = 0, for (i, &x) in v().iter().enumerate() { { s += x + i } }, for j in 0..s { a(j) },
     if n > 0, let k = n { a(k) } else if absent a(1) { fail } else { either { a(s) } or { choose k in (0..n).map(|k| k * n), a(k) } };",
    "program P; constraint d(x: Term); d(x) <=> entailed { x < 5 }, possible { !(x == 1) } |
     fresh y, y in 1..=9, x * (y - 1) >= -y || x != \"a\" && y < 2, all_different(x, y), post g(x), label [x, y];",
    "program P; include m::Base; #[exempt(base)] constraint a(t: Term); #[allow(dead_code)] base(x) / a(x) <=> base(x);",
];

const VOCABULARY: &str = r#"; , , @ / | || && = == != < > <= <=> ==> => :- =< . .. ..= :: : # ! & * + - % ? $ ~ _ __rt
    program constraint private context include pub if else for in let mut ref not absent fresh either or choose label post
    entailed all_different select members is_var true fail is mod self Self crate r#type r#fn Term a b x n N é 'a 'static
    0 1. 1.5 1u8 99999999999999999999 "s" "{" "{_} {r#} {é}" b"b" c"c" 'c' () [] {} (x) (x, x) [x | x] {x} #[passive]"#;

fn trees(text: &str) -> Vec<TokenTree> {
    text.parse::<TokenStream>().unwrap().into_iter().collect()
}

/// An operator, a word or a group, with any brackets nested in it.
fn piece() -> impl Strategy<Value = Vec<TokenTree>> {
    let words = VOCABULARY
        .split_whitespace()
        .filter(|word| word.parse::<TokenStream>().is_ok());
    let delimiters = [
        Delimiter::Parenthesis,
        Delimiter::Bracket,
        Delimiter::Brace,
        Delimiter::None,
    ];
    select(words.collect::<Vec<_>>())
        .prop_map(trees)
        .prop_recursive(3, 12, 4, move |inner| {
            (
                select(delimiters.to_vec()),
                prop::collection::vec(inner, 0..4),
            )
                .prop_map(|(delimiter, inside)| {
                    vec![Group::new(delimiter, inside.into_iter().flatten().collect()).into()]
                })
        })
}

fn size(tokens: TokenStream) -> usize {
    let of = |tree| match tree {
        TokenTree::Group(group) => 1 + size(group.stream()),
        _ => 1,
    };
    tokens.into_iter().map(of).sum()
}

/// Replaces `removed` tokens, from the one that is number `at` at any depth, by `inserted`.
fn splice(
    tokens: TokenStream,
    mut at: usize,
    removed: usize,
    inserted: &[TokenTree],
) -> TokenStream {
    let mut trees: Vec<_> = tokens.into_iter().collect();
    for position in 0..trees.len() {
        let own = size(trees[position].clone().into());
        match &trees[position] {
            _ if at >= own => {
                at -= own;
                continue;
            }
            TokenTree::Group(group) if at > 0 => {
                trees[position] = Group::new(
                    group.delimiter(),
                    splice(group.stream(), at - 1, removed, inserted),
                )
                .into();
            }
            _ => drop(trees.splice(
                position..trees.len().min(position + removed),
                inserted.to_vec(),
            )),
        }
        break;
    }
    trees.into_iter().collect()
}

fn base_interface() -> String {
    let base = checked(BASE);
    let whole = analyse::naive(&base, &plan::program(&base));
    interface::encode(&vec![whole.parts[0].part.clone()])
}

fn check(source: &TokenStream) -> String {
    let includes = source
        .clone()
        .into_iter()
        .filter(|tree| tree.to_string() == "include");
    let interfaces: Vec<_> = includes.map(|_| base_interface()).collect();
    let output = compile(&interfaces, source);
    let text = output.to_string();
    assert!(
        text == compile(&interfaces, source).to_string(),
        "the output varies for {source}"
    );
    if let Err(error) = syn::parse2::<syn::File>(output) {
        panic!("the output does not parse ({error}) for {source}");
    }
    text
}

#[test]
fn the_blocks_to_mutate_are_valid() {
    for source in VALID {
        let output = check(&source.parse().unwrap());
        assert!(
            output.contains("Program for P") && !output.contains("compile_error"),
            "{source}"
        );
    }
}

#[test]
fn what_would_overflow_a_stack_is_refused() {
    let many = |text: &str| text.repeat(600);
    for (rule, message) in [
        (
            format!("a({}x{}) <=> true", "f(".repeat(500), ")".repeat(500)),
            "nested more than 64 deep",
        ),
        (
            format!("{} a(_) <=> true", many("a(_),")),
            "at most 16 heads",
        ),
        (
            format!("a([{}]) <=> true", many("_,")),
            "pattern has more than 512",
        ),
        (
            format!("a(_) <=> absent a([{}]) | true", many("_,")),
            "pattern has more than 512",
        ),
        (
            format!("a(_) <=> {} 1 > 0 | true", many("1 +")),
            "Rust runs on",
        ),
        (format!("a(_) <=> {{ f({} 1) }}", many("-")), "Rust runs on"),
        (format!("a(_) <=> {} true", many("a(1),")), "128 goals"),
        (
            format!("a(_) <=> not {{ {} }} | true", many("choose _ in 0..2,")),
            "128 goals",
        ),
        (
            format!("a(_) <=> {} {{}}", "if true {} else ".repeat(300)),
            "128 goals",
        ),
    ] {
        let source = format!("program P; constraint a(t: Term); {rule};");
        assert!(
            check(&source.parse().unwrap()).contains(message),
            "{message}"
        );
    }
}

#[test]
fn long_rust_that_is_flat_is_accepted() {
    for (before, repeated, after) in [
        ("[", "1,", "];"),
        ("", "if true {}", ""),
        ("match 1 {", "1 => {}", "}"),
    ] {
        let rust = repeated.repeat(300);
        checked(&format!(
            "program P; constraint a; a <=> {{ {before} {rust} {after} }};"
        ));
    }
}

proptest! {
    // `PROPTEST_CASES` asks for a longer run.
    #![proptest_config(Config { cases: 64, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn random_tokens(pieces in prop::collection::vec(piece(), 0..12)) {
        let tokens: TokenStream = pieces.into_iter().flatten().collect();
        let start = quote!(program P; constraint a(x: Term), b(n: u8););
        for source in [tokens.clone(), quote!(#start #tokens), quote!(#start a(x), b(n) <=> #tokens), quote!(#start b(#tokens) ==> true)] {
            check(&source);
        }
        for expand in [driver::term, driver::formula] {
            let output = expand(quote!([::chr_runtime] #tokens));
            prop_assert!(syn::parse2::<syn::Block>(quote!({ #output })).is_ok(), "{}", tokens);
        }
    }

    #[test]
    fn mutated_blocks(
        source in select(VALID.to_vec()),
        edits in prop::collection::vec((any::<Index>(), 0..3_usize, prop::option::of(piece())), 1..3),
    ) {
        let mut source: TokenStream = source.parse().unwrap();
        for (at, removed, inserted) in edits {
            source = splice(source.clone(), at.index(size(source)), removed, &inserted.unwrap_or_default());
        }
        check(&source);
    }
}
