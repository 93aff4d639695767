//! From the plan to Rust. Logic lives in the runtime; this emits only what depends on the rules.
//!
//! A block becomes its program type, a macro that hands its interface to those that include it,
//! and, out of sight in an anonymous `const`, two halves: its [`part`], which is its own rules
//! generic over any host, and its [`host`], which is the tables and activations of the whole.
//!
//! Generated locals are hygienic, since the compiler is always called from a `macro_rules!`.

mod activation;
mod api;
mod bindings;
mod body;
mod derived;
mod export;
mod guards;
mod host;
mod keys;
mod lookups;
mod occurrence;
mod part;
mod patterns;
mod rule;
mod save;
mod search;
mod terms;

use std::cell::RefCell;

use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::analyse::Whole;
use crate::interface::ConstraintId;
use crate::ir::Program;
use crate::plan::{Indexes, Plan};
pub use export::fetch_interface;
pub use terms::{standalone_formula, standalone_term};

/// What every emitter reads.
struct Emitter<'a> {
    program: &'a Program,
    plan: &'a Plan,
    indexes: Indexes,
    whole: &'a Whole,
    /// Whether the program is so large that build time matters more than inlining.
    is_large: bool,
    /// Symbols and functors. Each has one static, so that most comparisons are of addresses.
    names: RefCell<Vec<String>>,
    /// The types of simple arguments, each `None` for a term. Their aliases are shorter.
    simple_args: RefCell<Vec<Vec<Option<String>>>>,
}

pub fn program(
    runtime: &TokenStream,
    program: &Program,
    plan: &Plan,
    whole: &Whole,
) -> TokenStream {
    let emitter = Emitter {
        program,
        plan,
        indexes: Indexes::new(program, plan),
        whole,
        is_large: activation::is_large(whole),
        names: RefCell::default(),
        simple_args: RefCell::default(),
    };
    let (declaration, export) = (emitter.program_type(), emitter.export());
    let units = (!program.is_part()).then(|| emitter.units());
    let (part, host) = (emitter.part(), emitter.host());
    let api = (!program.is_part()).then(|| emitter.api());
    let save = emitter.save(runtime);
    let names = emitter.names.into_inner();
    let count = names.len();
    let simple_args = emitter.simple_args.into_inner();
    let simple_args = simple_args.iter().enumerate().map(simple_args_alias);
    let steps = if emitter.is_large {
        quote!(apart)
    } else {
        quote!(inlined)
    };
    quote! {
        #declaration
        #export
        #units
        #[allow(
            unused_variables, unused_mut, unused_imports, unused_labels, unused_parens, unused_braces, unused_assignments,
            unused_comparisons, unused_qualifications, dead_code, unreachable_code, unreachable_patterns, unreachable_pub,
            irrefutable_let_patterns, non_shorthand_field_patterns, private_bounds, private_interfaces,
            clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction
        )]
        const _: () = {
            use #runtime::__private::{self as __rt, #steps as __steps, fallbacks::*};
            #(#simple_args)*
            static __NAMES: [__rt::Name; #count] = [#(__rt::Name::new(#names)),*];
            #part
            #host
            #api
            #save
        };
    }
}

/// The position of `item` in `all`, to which it is added if it is new.
fn intern<T: PartialEq>(all: &RefCell<Vec<T>>, item: T) -> usize {
    let mut all = all.borrow_mut();
    all.iter().position(|one| *one == item).unwrap_or_else(|| {
        all.push(item);
        all.len() - 1
    })
}

fn simple_args_alias((position, types): (usize, &Vec<Option<String>>)) -> TokenStream {
    let name = numbered("Simple", position);
    let types = types.iter().map(|ty| {
        ty.as_deref()
            .map_or_else(|| quote!(__rt::Term), keys::primitive_type)
    });
    quote!(type #name = __rt::SimpleArgs<(#(#types,)*)>;)
}

/// A statement that returns the error of `flow`. rustc needs several times as long for `?`.
fn or_return(flow: &TokenStream) -> TokenStream {
    quote!(if let __rt::Err(__stop) = #flow { return __rt::Err(__stop); })
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn numbered(prefix: &str, position: usize) -> Ident {
    format_ident!("__{prefix}{position}")
}

impl ToTokens for ConstraintId {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        self.number.to_tokens(tokens);
    }
}

impl Emitter<'_> {
    /// A `&'static Name`. `None` is the functor of a list cell.
    fn name(&self, text: Option<&str>) -> TokenStream {
        let Some(text) = text else {
            return quote!(&__rt::CONS);
        };
        let position = intern(&self.names, text.to_owned());
        quote!(&__NAMES[#position])
    }

    /// A generated type, with the program's generic arguments.
    fn generic(&self, name: &Ident) -> TokenStream {
        let (_, arguments, _) = self.program.generics.split_for_impl();
        quote!(#name #arguments)
    }

    fn own_type(&self) -> TokenStream {
        self.generic(&self.program.name)
    }

    /// Uses the program's type parameters without owning them.
    fn marker(&self) -> TokenStream {
        let parameters = self
            .program
            .generics
            .type_params()
            .map(|parameter| &parameter.ident);
        quote!(::core::marker::PhantomData<fn() -> (#(::core::marker::PhantomData<#parameters>,)*)>)
    }

    fn context_type(&self) -> Option<TokenStream> {
        if let Some((_, ty)) = &self.program.context {
            return Some(quote!(#ty));
        }
        let mut includes = self.program.includes.iter();
        let include = &includes.find(|one| one.interface[0].has_context)?.path;
        Some(quote!(<#include as __rt::HasContext>::Context))
    }

    /// The type that has the rules of a part.
    fn part_type(&self, part: usize) -> TokenStream {
        let linked = &self.whole.parts[part];
        let id = linked.part.id.number;
        match linked.via.map(|via| &self.program.includes[via].path) {
            Some(include) => quote!(<#include as __rt::Includes<#id>>::Part),
            None => self.own_type(),
        }
    }

    /// The struct that holds a constraint's arguments.
    fn args_type(&self, constraint: ConstraintId) -> TokenStream {
        let constraint = self
            .whole
            .constraint_of(constraint)
            .mirror_of
            .unwrap_or(constraint);
        let described = self.whole.constraint_of(constraint);
        if described.is_simple() {
            let types = described.parameters.iter();
            let types = types.map(|one| one.primitive.clone().filter(|_| !one.is_term));
            let position = intern(&self.simple_args, types.collect());
            return numbered("Simple", position).into_token_stream();
        }
        let declared = self.whole.table(constraint).constraint;
        match self.whole.parts[declared.part]
            .via
            .map(|_| self.part_type(declared.part))
        {
            Some(part) => quote!(<#part as __rt::Declares<#constraint>>::Args),
            None => self.generic(&numbered(
                "Args",
                self.program.declarations[declared.position].same_types_as,
            )),
        }
    }
}
