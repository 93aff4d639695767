//! The function that takes an active constraint through its occurrences.

use proc_macro2::TokenStream;
use quote::quote;

use super::{Emitter, numbered};

/// With more occurrences they are called through a table, which keeps the optimiser from
/// building one huge function.
const MOST_INLINED: usize = 24;
/// In a program with more, all are. The optimiser then sees each once, not again in its caller.
const MOST_INLINED_IN_PROGRAM: usize = 256;

/// How many tables share a module.
const TABLES_PER_UNIT: usize = 12;

impl Emitter<'_> {
    /// rustc optimises modules in parallel, and files a method under the module of its type. So
    /// activations are methods of types that are spread over modules.
    pub(super) fn units(&self) -> TokenStream {
        let names = (0..self.whole.tables.len().div_ceil(TABLES_PER_UNIT))
            .map(|unit| numbered("unit", unit));
        quote!(#(mod #names { pub struct Unit<P>(P); })*)
    }

    pub(super) fn unit_type(&self, table: usize) -> TokenStream {
        let (module, own) = (numbered("unit", table / TABLES_PER_UNIT), self.own_type());
        quote!(#module::Unit<#own>)
    }

    pub(super) fn run_function(&self, table: usize) -> TokenStream {
        let (unit, name) = (self.unit_type(table), numbered("run", table));
        quote!(<#unit>::#name::<()>)
    }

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
        let (id, run, own) = (
            whole.constraint(table).id,
            self.run_function(position),
            self.own_type(),
        );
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
            quote!(<#part>::#function::<#own>)
        });
        let try_one = |function: TokenStream, at: TokenStream, can_pause: bool| {
            let pause = can_pause.then(
                || quote!(__rt::Step::Paused => return __control.pause(__active, #at, #run),),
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
        let in_program: usize = whole
            .tables
            .iter()
            .map(|table| table.occurrences.len())
            .sum();
        let tries = if count > MOST_INLINED || in_program > MOST_INLINED_IN_PROGRAM {
            quote! {
                let __occurrences: &[__rt::Occurrence<#own, #args>; #count] = const { &[#(#functions),*] };
                if let __rt::Step::Done = __rt::try_in_turn(__machine, __control, &mut __active, __from, __occurrences, #run)? {
                    return __rt::Ok(());
                }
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
            if __control.is_deep() { return __control.defer(__active, #run); }
            #run(__machine, __control, __active, __rt::Resume::START)
        };
        let name = numbered("run", position);
        let function = quote! {
            // Being generic, it is compiled only if this program is run, not if it is just included.
            fn #name<__Lazy>(
                __machine: &mut __rt::Machine<#own>,
                __control: &mut __rt::Control<#own>,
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
