//! A method call on a variable, or on a part of one, that is needed again afterwards.
//!
//! It must run on the variable itself if it borrows, and on a clone if it consumes. The runtime's
//! `support::receivers` says how the code below lets rustc decide.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::{Expr, ExprMethodCall, Ident};

use super::forms::unbracketed;
use super::located;

/// What becomes of a call that changes its receiver.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Lasts,
    /// It runs on a clone, with a warning, as its result may be all that is wanted.
    Warned,
    /// Its result is dropped too, so rustc is left to refuse it.
    Refused,
}

/// `call` has been translated, and its receiver is a place in the variable `root`.
pub(super) fn call(call: &ExprMethodCall, root: &Ident, change: Change) -> TokenStream {
    let (method, turbofish) = (&call.method, &call.turbofish);
    let (method, span) = (quote!(#method #turbofish), located(method.span()));
    let (receiver, args) = (&call.receiver, call.args.iter());
    let mut settle = format_ident!(
        "{}",
        if change == Change::Lasts {
            "settle"
        } else {
            "chr_warning"
        }
    );
    settle.set_span(call.method.span());
    if call.args.iter().any(is_closure) {
        let (args, mutable) = (&call.args, (change == Change::Lasts).then(|| quote!(mut)));
        return quote_spanned! {span=>
            (*__rt::Receiver::new({
                let __changes = __rt::some_type();
                if false {
                    __rt::never();
                    let _ = (*__rt::type_of(&#receiver).watched(__changes)).#method(#args);
                }
                __changes.#settle();
                __changes
            }, &#mutable #receiver).get()).#method(#args)
        };
    }

    let numbered = |prefix: &str| -> Vec<_> {
        (0..call.args.len())
            .map(|at| format_ident!("__{prefix}{at}", span = span))
            .collect()
    };
    let (types, values) = (numbered("type"), numbered("value"));
    let unknown = (0..types.len() + 3).map(|_| quote_spanned!(span=> __rt::some_type()));
    // Errors show the user's name, which this does not hide.
    let mut name = root.clone();
    name.set_span(Span::mixed_site().located_at(syn::spanned::Spanned::span(receiver)));
    // A place that is only read is evaluated once, and its temporaries live as long as they would.
    let (lent, place) = match change {
        Change::Lasts => (quote!(()), quote!(#receiver)),
        _ => (
            quote_spanned!(span=> &#receiver),
            quote_spanned!(syn::spanned::Spanned::span(receiver)=> (*#name)),
        ),
    };
    let on_copy = |answer: TokenStream| quote_spanned!(span=> if #answer.holds() { #answer.yes(); (*#answer.copy(&#place)).#method(#(#values),*) } else);
    let (consumes, changes) = (
        quote_spanned!(span=> __consumes),
        quote_spanned!(span=> __changes),
    );
    let copied: Vec<_> = std::iter::once(consumes)
        .chain((change == Change::Warned).then_some(changes))
        .collect();
    let on_copies = copied.iter().cloned().map(on_copy);
    let watch = (change == Change::Warned).then(|| {
        quote_spanned!(span=> let _ = __result.is((*__type.watched(__changes)).#method(#(#types.value()),*));)
    });
    quote_spanned! {span=>
        (match (#lent, #(#unknown),*) { (#name, __consumes, __changes, __result, #(#types),*) => {
            if false {
                __rt::never();
                let __type = __rt::type_of(&#place);
                let mut __boxed = __type.boxed();
                __consumes.by(|| {
                    __rt::never();
                    let __mark = &__boxed.mark;
                    let _ = __result.is(__boxed.value.#method(#(#types.value()),*));
                });
                #watch
            }
            __changes.#settle();
            match (#(#types.is(#args),)*) { (#(#values,)*) => __result.is(
                #(#on_copies)* { #(#copied.no();)* #place.#method(#(#values),*) }
            ) }
        } })
    }
}

fn is_closure(expr: &Expr) -> bool {
    match unbracketed(expr) {
        Expr::Reference(inner) => is_closure(&inner.expr),
        Expr::Closure(_) => true,
        // That is how a `move` closure is given its copies.
        Expr::Block(it) => {
            matches!(it.block.stmts.last(), Some(syn::Stmt::Expr(last, None)) if is_closure(last))
        }
        _ => false,
    }
}
