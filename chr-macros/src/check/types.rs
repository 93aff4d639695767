//! What the spelling of a declared type tells. Anything else about it is left to rustc.

use syn::ext::IdentExt;
use syn::visit::{self, Visit};
use syn::{GenericArgument, Ident, Path, PathArguments, Type};

use crate::diagnostics::Diagnostics;
use crate::interface::Parameter;
use crate::rust::{is_scalar_type, mentioned_names};

/// The containers whose first argument must not change while it is in them.
const KEYED: [&str; 5] = ["BTreeMap", "BTreeSet", "BinaryHeap", "HashMap", "HashSet"];
const SHARED: [&str; 2] = ["Arc", "Rc"];
const OWNING: [&str; 5] = ["Box", "Option", "Result", "Vec", "VecDeque"];

fn path_of(ty: &Type) -> Option<&Path> {
    match ty {
        Type::Path(path) if path.qself.is_none() => Some(&path.path),
        Type::Group(group) => path_of(&group.elem),
        _ => None,
    }
}

/// The name of a type that is one word, and no primitive.
pub fn plain_name(ty: &Type) -> Option<&Ident> {
    path_of(ty)?.get_ident().filter(|_| primitive(ty).is_none())
}

pub fn is_named_term(ty: &Type) -> bool {
    let last = path_of(ty).and_then(|path| path.segments.last());
    last.is_some_and(|last| last.ident == "Term" && last.arguments.is_none())
}

fn primitive(ty: &Type) -> Option<String> {
    let name = path_of(ty)?.get_ident()?;
    (is_scalar_type(ty) || name == "String").then(|| name.to_string())
}

/// The last name of a path with generic arguments, and the types among them.
fn container(ty: &Type) -> Option<(String, Vec<&Type>)> {
    let last = path_of(ty)?.segments.last()?;
    let PathArguments::AngleBracketed(generic) = &last.arguments else {
        return None;
    };
    let types = generic.args.iter().filter_map(|argument| match argument {
        GenericArgument::Type(ty) => Some(ty),
        _ => None,
    });
    Some((last.ident.to_string(), types.collect()))
}

/// The parts of a type that could be a term, or have one inside.
pub fn nesting_parts(ty: &Type) -> Vec<&Type> {
    let parts = match (ty, container(ty)) {
        (Type::Tuple(tuple), _) => tuple.elems.iter().collect(),
        (Type::Array(array), _) => vec![&*array.elem],
        (Type::Reference(_) | Type::FnPtr(_), _) => Vec::new(),
        (_, Some((name, _))) if SHARED.contains(&&*name) => Vec::new(),
        (_, Some((name, parts))) if OWNING.contains(&&*name) || KEYED.contains(&&*name) => parts,
        _ if primitive(ty).is_some() => Vec::new(),
        _ => return vec![ty],
    };
    parts.into_iter().flat_map(nesting_parts).collect()
}

#[derive(Default)]
struct Survey<'a> {
    has_references: bool,
    /// A container that shares a term or is keyed by it, and so cannot follow its bindings.
    fixed_term: Option<&'a Type>,
}

impl<'a> Visit<'a> for Survey<'a> {
    fn visit_type(&mut self, ty: &'a Type) {
        self.has_references |= matches!(ty, Type::Reference(_));
        if let Some((name, parts)) = container(ty)
            && (KEYED.contains(&&*name) || SHARED.contains(&&*name))
            && parts
                .iter()
                .take(1)
                .any(|part| mentioned_names(part).iter().any(|name| name == "Term"))
        {
            self.fixed_term = Some(ty);
        }
        visit::visit_type(self, ty);
    }
}

pub fn describe(
    name: &Ident,
    ty: &Type,
    is_alias: bool,
    diagnostics: &mut Diagnostics,
) -> Parameter {
    let (is_term, mut survey) = (is_alias || is_named_term(ty), Survey::default());
    survey.visit_type(ty);
    if let Some(fixed) = survey.fixed_term {
        let message = "the terms in this are plain values: binding their variables wakes nothing and does not show; use a `Vec`, or if they are all ground, `#[allow(deprecated)]`";
        diagnostics.warn(syn::spanned::Spanned::span(fixed), message);
    }
    Parameter {
        name: name.unraw().to_string(),
        is_term,
        is_alias,
        primitive: primitive(ty),
        has_floats: mentioned_names(ty)
            .iter()
            .any(|name| name == "f32" || name == "f64"),
        has_references: survey.has_references,
        may_nest: !is_term && survey.fixed_term.is_none() && !nesting_parts(ty).is_empty(),
    }
}
