//! Body goals, as an expression of type `Flow`.
//!
//! What follows a goal that may suspend is a closure, so that it can be left for later:
//!
//! ```text
//! let flow = call(a);
//! let rest = move |machine, control| call(b);
//! match flow { Ok(()) => rest(machine, control), Err(Suspend) => control.suspend(rest), .. }
//! ```

use proc_macro2::TokenStream;
use quote::quote;

use super::rule::{RuleEmitter, enclose};
use super::{number, terms};
use crate::interface::ConstraintId;
use crate::ir::{Arg, Binding, Goal, Guard, Kind, Node, VarSet, free_variables};
use crate::plan::ends_with_call;

fn fail() -> TokenStream {
    quote!(__rt::Err(__machine.core.fail(__cause)))
}

impl RuleEmitter<'_> {
    fn reads(&self, goals: &[Goal]) -> VarSet {
        free_variables(self.rule, goals.iter().map(Node::Goal))
    }

    /// `later` holds the variables that code outside these goals still needs.
    pub fn goals(&mut self, goals: &[Goal], later: &VarSet) -> TokenStream {
        let (statements, goals) = self.leading_statements(goals, later);
        let flow = match goals {
            [] => quote!(__rt::Ok(())),
            [only] => self.flow(only, later),
            [first, rest @ ..] => {
                let flow = self.flow(first, &(later | &self.reads(rest)));
                let rest = self.closure(rest, later);
                quote! {
                    let __flow: __rt::Flow = { #flow };
                    let __rest = #rest;
                    match __flow {
                        __rt::Ok(()) => __rest(__machine, __control),
                        __rt::Err(__rt::Stop::Suspend) => __control.suspend(__rest),
                        _ => __flow,
                    }
                }
            }
        };
        quote!(#statements #flow)
    }

    /// The body of a rule that removed the active constraint, as a `Result<Step, Stop>`. A last
    /// call to `looping` replaces the active constraint.
    pub fn last_goals(&mut self, goals: &[Goal], looping: Option<ConstraintId>) -> TokenStream {
        let (statements, goals) = self.leading_statements(goals, &VarSet::new());
        let done = |flow: TokenStream| quote!(__rt::done({ #flow }));
        let looping = looping.filter(|constraint| ends_with_call(goals, *constraint));
        let is_scoped = |before: &[Goal]| {
            before
                .iter()
                .all(|goal| Node::Goal(goal).own_bindings().is_empty())
        };
        let result = match goals {
            [Goal::If(guard, then, otherwise)] if looping.is_some() => {
                self.conditional(guard, [then, otherwise], |this, branch| {
                    this.last_goals(branch, looping)
                })
            }
            [before @ .., last @ Goal::Call(constraint, args)]
                if looping.is_some() && is_scoped(before) =>
            {
                let last = std::slice::from_ref(last);
                let flow = self.goals(before, &self.reads(last));
                let suspended = (!before.is_empty()).then(|| self.closure(last, &VarSet::new()));
                let suspended = suspended.map(|rest| quote!(__rt::Err(__rt::Stop::Suspend) => __rt::done(__control.suspend(#rest)),));
                self.allow_moves(&last[0], &VarSet::new());
                let args = self.arguments(*constraint, args);
                quote! {
                    let __flow: __rt::Flow = { #flow };
                    match __flow {
                        __rt::Ok(()) => {
                            #args
                            *__active = __machine.add::<#constraint>(__cause, __args);
                            __rt::Ok(__rt::Step::Again)
                        }
                        #suspended
                        _ => __rt::done(__flow),
                    }
                }
            }
            _ => done(self.goals(goals, &VarSet::new())),
        };
        quote!(#statements #result)
    }

    /// The goals before the first that may suspend, as statements, and the others.
    fn leading_statements<'g>(
        &mut self,
        goals: &'g [Goal],
        later: &VarSet,
    ) -> (TokenStream, &'g [Goal]) {
        let count = goals
            .iter()
            .position(Goal::may_suspend)
            .unwrap_or(goals.len());
        let statements = (0..count)
            .map(|at| self.statement(&goals[at], &(later | &self.reads(&goals[at + 1..]))));
        (statements.collect(), &goals[count..])
    }

    /// Lets a goal move the variables that it reads once, and nothing reads after it.
    fn allow_moves(&mut self, goal: &Goal, later: &VarSet) {
        let (reads, inside) = (
            Node::Goal(goal).own_reads(),
            Node::Goal(goal).with_descendants().len() > 1,
        );
        let is_last_use = |id: &_| {
            !inside && !later.contains(id) && reads.iter().filter(|other| *other == id).count() == 1
        };
        self.movable = reads.iter().copied().filter(is_last_use).collect();
    }

    fn statement(&mut self, goal: &Goal, later: &VarSet) -> TokenStream {
        self.allow_moves(goal, later);
        match goal {
            Goal::Fresh(variables) => {
                let owners = variables.iter().map(|id| self.own(*id));
                quote!(#(let #owners = __machine.core.fresh();)*)
            }
            Goal::Let(binding) => {
                let (value, (pattern, names, owners), fail) = (
                    self.typed_value(binding),
                    self.destructure(&binding.pattern),
                    fail(),
                );
                quote! {
                    let __matched = match #value { #pattern => __rt::Some(#names), _ => __rt::None };
                    let __rt::Some(#owners) = __matched else { return #fail; };
                }
            }
            Goal::Statements(code) => {
                let code = self.code(code);
                quote!(#code;)
            }
            _ => {
                let flow = self.flow(goal, later);
                quote!(let __flow: __rt::Flow = { #flow }; __flow?;)
            }
        }
    }

    fn flow(&mut self, goal: &Goal, later: &VarSet) -> TokenStream {
        self.allow_moves(goal, later);
        match goal {
            Goal::Call(constraint, args) => {
                let args = self.arguments(*constraint, args);
                let host = quote!(<__Host as __rt::Hosts<#constraint>>);
                if let Some(slot) = self.replaced.take() {
                    return quote!(#args __machine.replace::<#constraint>(__control, __cause, #slot, __args));
                }
                quote!(#args #host::call(__machine, __control, __cause, __args))
            }
            Goal::Unify(a, b) => {
                let (a, b) = (terms::term(self, a), terms::term(self, b));
                quote!(let __sides = (#a, #b); __machine.unify(__control, __cause, &__sides.0, &__sides.1))
            }
            Goal::Post(formula) => {
                let formula = terms::formula(self, formula);
                quote!(let __formula = #formula; __machine.post(__control, __cause, &__formula))
            }
            Goal::Label(term) => {
                let term = terms::term(self, term);
                quote!(let __term = #term; __machine.label(__control, __cause, &__term))
            }
            Goal::If(guard, then, otherwise) => {
                self.conditional(guard, [then, otherwise], |this, branch| {
                    this.goals(branch, later)
                })
            }
            Goal::For(binding, body) if !goal.may_suspend() => {
                let (items, conditions) = (
                    self.owned_items(binding),
                    self.take_apart(&binding.pattern, &quote!(__item)),
                );
                let body = self.goals(body, &(later | &self.reads(body)));
                let body = enclose(
                    conditions,
                    quote!(let __flow: __rt::Flow = { #body }; __flow?;),
                );
                quote!(for __item in (#items) { __machine.core.step(__cause)?; #body } __rt::Ok(()))
            }
            Goal::For(binding, body) => {
                // Each round has its own copy, so a change to a `let mut` must not compile.
                let mutable = self
                    .reads(body)
                    .into_iter()
                    .filter(|id| self.kind(*id) == Kind::Mutable)
                    .collect();
                self.iteration(
                    &quote!(for_each),
                    binding,
                    body,
                    &quote!(__rt::Ok(())),
                    &(later | &mutable),
                )
            }
            Goal::Choose(binding, rest) => {
                self.iteration(&quote!(choose), binding, rest, &fail(), later)
            }
            Goal::Either(branches) => {
                let copies = self.copies(&self.reads(std::slice::from_ref(goal)), later);
                let (count, positions) = (branches.len(), (0..).map(number));
                let branches = branches
                    .iter()
                    .map(|branch| self.goals(branch, &VarSet::new()));
                quote! {
                    #copies
                    __machine.choose(__control, __cause, 0..#count, move |__machine, __control, __item| {
                        match __item { #(#positions => { #branches })* _ => __rt::Ok(()) }
                    })
                }
            }
            Goal::Fail => fail(),
            Goal::Fresh(_) | Goal::Let(_) | Goal::Statements(_) => {
                self.goals(std::slice::from_ref(goal), later)
            }
        }
    }

    /// Statements that leave the arguments in `__args`.
    pub fn arguments(&mut self, constraint: ConstraintId, args: &[Arg]) -> TokenStream {
        let mut statements = TokenStream::new();
        // Making a term may change the solver, which the Rust arguments may be borrowing.
        let values = args.iter().map(|arg| match arg {
            Arg::Rust(code) => self.argument(code),
            Arg::Term(term) => {
                let (term, name) = (terms::term(self, term), self.temporary("term"));
                statements.extend(quote!(let #name = #term;));
                quote!(#name)
            }
        });
        let (values, ty) = (
            values.collect::<Vec<_>>(),
            self.emitter.args_type(constraint),
        );
        quote!(#statements let __args = <#ty>::new((#(#values,)*));)
    }

    fn conditional(
        &mut self,
        guard: &[Guard],
        [then, otherwise]: [&[Goal]; 2],
        mut branch: impl FnMut(&mut Self, &[Goal]) -> TokenStream,
    ) -> TokenStream {
        let conditions = self.guards(guard);
        let (values, owners) = self.hand_over(&self.introduced_for(guard, then));
        let tests = enclose(conditions, quote!(break 'guard __rt::Some(#values);));
        let (then, otherwise) = (branch(self, then), branch(self, otherwise));
        quote! {
            let __matched = 'guard: { #tests __rt::None };
            match __matched { __rt::Some(#owners) => { #then } __rt::None => { #otherwise } }
        }
    }

    fn iteration(
        &mut self,
        method: &TokenStream,
        binding: &Binding,
        goals: &[Goal],
        mismatch: &TokenStream,
        later: &VarSet,
    ) -> TokenStream {
        let items = self.owned_items(binding);
        let own: VarSet = binding.pattern.variables().collect();
        let copies = self.copies(&(&self.reads(goals) - &own), later);
        let (pattern, names, owners) = self.destructure(&binding.pattern);
        let goals = self.goals(goals, &VarSet::new());
        quote! {
            let __items = #items;
            #copies
            __machine.#method(__control, __cause, __items, move |__machine, __control, __item| match __item {
                #pattern => { let #owners = #names; #goals }
                _ => #mismatch,
            })
        }
    }

    /// Clones, for a `move` closure to take, the variables that are needed after it too.
    fn copies(&self, captured: &VarSet, later: &VarSet) -> TokenStream {
        let locals = captured.intersection(later).map(|id| self.local(*id));
        locals
            .map(|local| quote!(let #local = __rt::copy(&#local);))
            .collect()
    }

    fn closure(&mut self, goals: &[Goal], later: &VarSet) -> TokenStream {
        let (copies, goals) = (
            self.copies(&self.reads(goals), later),
            self.goals(goals, &VarSet::new()),
        );
        quote!({
            #copies
            move |__machine: &mut __rt::Machine<__Host>, __control: &mut __rt::Control<__Host>| -> __rt::Flow { #goals }
        })
    }
}
