//! The function that takes an active constraint through its occurrences.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, numbered};

/// With more occurrences they are called through a table, which keeps the optimiser from
/// building one huge function.
const MOST_INLINED: usize = 24;

impl Emitter<'_> {
    /// The body of `Hosts::call` for a table, and the function that it calls:
    ///
    /// ```text
    /// fn run(machine, control, active, from) -> Flow {
    ///     loop {
    ///         if from.occurrence <= 0 { match occurrence_0(..)? { Next => {}, Done => return Ok(()), .. } }
    ///         ..
    ///         return machine.rest(active);
    ///     }
    /// }
    /// ```
    pub(super) fn activation(&self, position: usize) -> (TokenStream, TokenStream) {
        let (whole, table) = (self.whole, &self.whole.tables[position]);
        let (id, run) = (whole.constraint(table).id, numbered("run", position));
        let (args, add) = (
            self.args_type(id),
            quote!(let __active = __machine.add::<#id>(__cause, __args);),
        );
        if table.occurrences.is_empty() {
            return (
                quote!(#add __machine.rest::<#id>(__active)),
                TokenStream::new(),
            );
        }

        let functions = table.occurrences.iter().map(|item| {
            let (part, function) = (
                self.part_type(item.part),
                numbered("occurrence", item.position),
            );
            quote!(<#part>::#function::<Self>)
        });
        let try_one = |function: TokenStream, at: TokenStream, can_pause: bool| {
            let pause = can_pause.then(
                || quote!(__rt::Step::Paused => return __control.pause(__active, #at, Self::#run),),
            );
            quote! {
                match #function(__machine, __control, &mut __active, __from.at(#at), &mut __shared)? {
                    __rt::Step::Next => {}
                    __rt::Step::Again => { __from = __rt::Resume::START; continue 'again; }
                    #pause
                    _ => return __rt::Ok(()),
                }
            }
        };
        let count = table.occurrences.len();
        let tries = if count > MOST_INLINED {
            let one = try_one(quote!(__occurrences[__at]), quote!(__at), true);
            quote! {
                let __occurrences: &[__rt::Occurrence<Self, #args>; #count] = const { &[#(#functions),*] };
                for __at in __from.occurrence..#count { #one }
            }
        } else {
            let last_kept = table
                .occurrences
                .iter()
                .rposition(|item| !whole.occurrence(*item).is_removed);
            let tries =
                functions
                    .zip(&table.occurrences)
                    .enumerate()
                    .map(|(at, (function, item))| {
                        let one =
                            try_one(function, quote!(#at), !whole.occurrence(*item).is_removed);
                        if last_kept.is_some_and(|last| at <= last) {
                            quote!(if __from.occurrence <= #at { #one })
                        } else {
                            one
                        }
                    });
            tries.collect()
        };
        let end = if table.is_stored {
            quote!(__machine.rest::<#id>(__active))
        } else {
            quote!(__rt::Ok(()))
        };
        let call = quote! {
            #add
            if __control.is_deep() { return __control.defer(__active, Self::#run); }
            Self::#run(__machine, __control, __active, __rt::Resume::START)
        };
        let function = quote! {
            fn #run(
                __machine: &mut __rt::Machine<Self>,
                __control: &mut __rt::Control<Self>,
                __active: __rt::Active<#args>,
                __from: __rt::Resume<'_>,
            ) -> __rt::Flow {
                // Copies, which the optimiser can keep in registers.
                let (mut __active, mut __from) = (__active, __from);
                'again: loop {
                    let mut __shared = __rt::Shared::NONE;
                    #tries
                    return #end;
                }
            }
        };
        (call, function)
    }
}
