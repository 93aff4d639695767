//! The function that takes an active constraint through its occurrences.

use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::{Emitter, numbered};
use crate::analyse::{Item, Table, Whole};
use crate::interface::Parameter;

/// With more occurrences they are called through a table, which keeps the optimiser from
/// building one huge function.
const MOST_INLINED: usize = 24;
/// In a program with more, all are. The optimiser then sees each once, not again in its caller.
const MOST_INLINED_IN_PROGRAM: usize = 256;

/// How many tables share a module.
const TABLES_PER_UNIT: usize = 12;

pub(super) fn is_large(whole: &Whole) -> bool {
    let counts = whole.tables.iter().map(|table| table.occurrences.len());
    counts.sum::<usize>() > MOST_INLINED_IN_PROGRAM
}

impl Emitter<'_> {
    /// rustc optimises modules in parallel, and files a method under the module of its type. So
    /// activations are methods of types that are spread over modules. Those count only if they
    /// are outside the anonymous `const`.
    pub(super) fn units(&self) -> TokenStream {
        let count = self.whole.tables.len().div_ceil(TABLES_PER_UNIT);
        let (all, names) = (
            self.units_module(),
            (0..count).map(|unit| numbered("unit", unit)),
        );
        quote! {
            #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
            mod #all { #(pub mod #names { pub struct Unit<P>(P); })* }
        }
    }

    fn units_module(&self) -> Ident {
        format_ident!("__chr_{:016x}_units", self.program.id.number)
    }

    pub(super) fn unit_type(&self, table: usize) -> TokenStream {
        let (all, own) = (self.units_module(), self.own_type());
        let module = numbered("unit", table / TABLES_PER_UNIT);
        quote!(#all::#module::Unit<#own>)
    }

    pub(super) fn run_function(&self, table: usize) -> TokenStream {
        let (unit, name) = (self.unit_type(table), numbered("run", table));
        quote!(<#unit>::#name::<()>)
    }

    /// The body of `Hosts::call` for a table, and the function that it calls:
    ///
    /// ```text
    /// fn run(machine, control, active, from) -> Flow {
    ///     if from.is_none() { machine.enter(active) }
    ///     loop {
    ///         if from.reaches(0) { match occurrence_0(..) { Ok(Next) => {}, Ok(Done) => return Ok(()), .. } }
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
        let (args, table_id) = (
            self.args_type(id),
            quote!(<#own as __rt::Hosts<#id>>::TABLE),
        );
        let rest =
            quote!(__steps::rest(__machine, <#own as __rt::Hosts<#id>>::table_mut, &mut __active));
        if table.occurrences.is_empty() {
            return (
                quote!(let mut __active = __rt::Active::new(#table_id, __cause, __args); __machine.enter(&mut __active); #rest),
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
        let (count, constraint) = (table.occurrences.len(), whole.constraint(table));
        let is_plain = constraint.parameters.iter().all(Parameter::is_scalar);
        let tries = if count > MOST_INLINED || self.is_large {
            quote! {
                let __occurrences: &[__rt::Occurrence<#own, #args>; #count] = const { &[#(#functions),*] };
                if let __rt::Some(__end) = __rt::try_in_turn(__machine, __control, &mut __active, __from, __occurrences, #run) {
                    return __end;
                }
            }
        } else {
            self.inlined_tries(table, functions, &run, is_plain && !constraint.is_derived)
        };
        let end = if table.is_stored {
            rest
        } else {
            quote!(__rt::Ok(()))
        };
        let call = quote!(#run(__machine, __control, __rt::Active::new(#table_id, __cause, __args), __rt::None));
        let copy = is_plain.then(|| quote!(let mut __active = __active.copied(#table_id);));
        let apart = self.is_large.then(|| quote!(#[inline(never)]));
        let name = numbered("run", position);
        let function = quote! {
            // Being generic, it is compiled only if this program is run, not if it is just included.
            #apart
            fn #name<__Lazy>(
                __machine: &mut __rt::Machine<#own>,
                __control: &mut __rt::Control,
                mut __active: __rt::Active<#args>,
                __from: __rt::Option<&__rt::Resume<'_>>,
            ) -> __rt::Flow {
                let mut __from = if let __rt::Some(__from) = __from { *__from } else {
                    __machine.enter(&mut __active);
                    if __control.is_deep() { return __control.pause(__active, 0, #run); }
                    __rt::Resume::START
                };
                #copy
                'again: loop {
                    let mut __shared = __rt::Shared::NONE;
                    #tries
                    return #end;
                }
            }
        };
        (call, function)
    }

    /// What the runtime's `try_in_turn` does, unrolled.
    fn inlined_tries(
        &self,
        table: &Table,
        functions: impl Iterator<Item = TokenStream>,
        run: &TokenStream,
        is_never_woken: bool,
    ) -> TokenStream {
        let can_pause = |item: &Item| self.whole.occurrence(*item).can_pause;
        let last_pause = table.occurrences.iter().rposition(can_pause);
        // The same test for all between two that can pause, so that it is made once.
        let mut resumed_at = 0;
        let mut tries = TokenStream::new();
        for (at, (function, item)) in functions.zip(&table.occurrences).enumerate() {
            let pause = can_pause(item).then(
                || quote!(__rt::Ok(__rt::Step::Paused) => return __control.pause(__active, #at, #run),),
            );
            let is_new = at == 0 && is_never_woken && !can_pause(item);
            let hint = is_new.then(|| quote!(__active.assume_unstored();));
            let one = quote! {
                #hint
                match #function(__machine, __control, &mut __active, __from.at(#at), &mut __shared) {
                    __rt::Ok(__rt::Step::Next) => {}
                    __rt::Ok(__rt::Step::Again) => { __from = __from.restarted(); continue 'again; }
                    #pause
                    __rt::Ok(_) => return __rt::Ok(()),
                    __rt::Err(__stop) => return __rt::Err(__stop),
                }
            };
            if can_pause(item) {
                resumed_at = at;
            }
            tries.extend(if last_pause.is_some_and(|last| at <= last) {
                quote!(if __from.reaches(#resumed_at) { #one })
            } else {
                one
            });
        }
        tries
    }
}
