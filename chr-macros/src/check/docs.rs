//! The documentation of the program type. Rules are not items, so their comments go there too.

use proc_macro2::Ident;
use syn::{Attribute, parse_quote};

use crate::parse::ast::Rule;

fn is_doc(attribute: &Attribute) -> bool {
    attribute.path().is_ident("doc") && attribute.meta.require_name_value().is_ok()
}

/// A paragraph, indented as one written with `///` is.
fn paragraph(text: &str) -> [Attribute; 2] {
    let text = format!(" {text}");
    [parse_quote!(#[doc = ""]), parse_quote!(#[doc = #text])]
}

pub fn describe_program(attributes: &mut Vec<Attribute>, program: &Ident, rules: &[Rule]) {
    if !attributes.iter().any(is_doc) {
        attributes.push(parse_quote!(#[doc = " A program of Constraint Handling Rules."]));
    }
    let mut heading = Some(paragraph("# Rules"));
    for (rule, number) in rules.iter().zip(1..) {
        if rule.attributes.iter().any(is_doc) {
            let name = rule.title(program, number);
            attributes.extend(heading.take().into_iter().flatten());
            attributes.extend(paragraph(&format!("## `{name}`")));
            attributes.extend(rule.attributes.iter().filter(|one| is_doc(one)).cloned());
        }
    }
}
