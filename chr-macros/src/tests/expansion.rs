//! The Rust that a block becomes.

use quote::quote;

use super::checked;
use crate::diagnostics::Diagnostics;
use crate::{analyse, emit, plan};

/// Formatted, with names for the ids that are digests, and without the encoded interface.
fn expansion(source: &str) -> String {
    let program = checked(source);
    let plan = plan::program(&program);
    let whole = analyse::program(&program, &plan, &mut Diagnostics::default());
    let mut code = emit::program(&quote!(::chr_runtime), &program, &plan, &whole).to_string();
    for (id, constraint) in &program.constraints {
        code = code.replace(&quote!(#id).to_string(), &constraint.name.to_uppercase());
    }
    let mut file = syn::parse_file(&code).unwrap();
    file.items
        .retain(|item| !matches!(item, syn::Item::Macro(_)));
    prettyplease::unparse(&file)
}

#[test]
fn gcd() {
    insta::assert_snapshot!(expansion(
        "pub program Gcd;
         constraint gcd(n: u64);
         zero   @ gcd(0) <=> true;
         reduce @ gcd(n) / gcd(m) <=> n <= m | gcd(m % n);"
    ));
}

#[test]
fn doc_comments_are_carried_over() {
    let code = expansion(
        "/// Of the program.
         pub program P;
         /// Of the constraint.
         constraint a;
         /// Of the rule.
         named @ a <=> true;",
    );
    let docs = code
        .lines()
        .map(str::trim)
        .filter(|line| line.starts_with("///") || line.contains("fn a("));
    let docs: Vec<_> = docs.map(|line| line.split('(').next().unwrap()).collect();
    let of_program = [
        "/// Of the program.",
        "///",
        "/// # Rules",
        "///",
        "/// ## `named`",
        "/// Of the rule.",
    ];
    let of_method = ["/// Of the constraint.", "pub fn a"];
    assert_eq!(docs, [&of_program[..], &of_method, &of_method].concat());
}
