//! The blocks of a body's plan, each as an expression of type `Result<_, Stop>`.
//!
//! What follows a goal that may suspend is a closure, so that it can be left for later:
//!
//! ```text
//! let first = call(a);
//! solver.then(control, first, move |solver, control, ()| call(b))
//! ```

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

use super::bindings::{Lasting, typed};
use super::rule::RuleEmitter;
use super::{number, numbered, or_return, terms};
use crate::interface::ConstraintId;
use crate::ir::{Arg, Binding, Goal, Guard, Node, VarSet};
use crate::plan::block::{Block, Closure, Exit, Simple, Statement};
use crate::rust::{located, standing_for};

fn fail() -> TokenStream {
    quote!(__rt::Err(the_solver.core.fail(__cause)))
}

impl RuleEmitter<'_> {
    pub fn block(&mut self, block: &Block) -> TokenStream {
        let (statements, exit) = (self.statements(&block.statements), self.exit(&block.exit));
        quote!(#statements #exit)
    }

    fn statements(&mut self, statements: &[Statement]) -> TokenStream {
        statements.iter().map(|one| self.statement(one)).collect()
    }

    fn statement(&mut self, statement: &Statement) -> TokenStream {
        match statement {
            Statement::Refresh(variables) => {
                let (locals, may_be_new) = (
                    variables.iter().map(|id| self.local(*id)),
                    self.can_nest_terms(),
                );
                let refresh = |local: &syn::Ident| {
                    standing_for(
                        local.span(),
                        quote!(__rt::refresh(&mut #local, #may_be_new, &the_solver.core);),
                    )
                };
                locals.map(refresh).collect()
            }
            Statement::Simple(simple) => self.simple(simple, None),
            Statement::If {
                guard,
                finds,
                then,
                otherwise,
            } => {
                let (test, owners) = (self.test_in_body(guard, finds, false), self.own_all(finds));
                let (then, otherwise) = (self.statements(then), self.statements(otherwise));
                quote!(let __matched = #test; if let __rt::Some(#owners) = __matched { #then } else { #otherwise })
            }
            Statement::For {
                binding,
                dying,
                body,
            } => {
                let items = self.items_in_body(binding, dying, Lasting::Apart);
                let (owners, body) = (self.owners(&binding.pattern), self.statements(body));
                let step = or_return(&quote!(the_solver.step(__cause)));
                quote!(for __item in (#items) { #step if let __rt::Some(#owners) = __item { #body } })
            }
        }
    }

    fn test_in_body(&mut self, guard: &[Guard], finds: &VarSet, is_pure: bool) -> TokenStream {
        self.site.keeps_changes = !is_pure;
        self.test(guard, finds)
    }

    fn items_in_body(
        &mut self,
        binding: &Binding,
        dying: &VarSet,
        lasting: Lasting,
    ) -> TokenStream {
        self.site.keeps_changes = true;
        self.begin_with(binding.value.variables().collect(), dying);
        self.items(binding, lasting)
    }

    /// A statement, or an expression if the goal may suspend.
    fn simple(&mut self, Simple { goal, dying }: &Simple, replaces: Option<usize>) -> TokenStream {
        self.site.keeps_changes = true;
        self.begin(Node::Goal(goal), dying);
        match goal {
            Goal::Call(constraint, args) => {
                let args = self.arguments(*constraint, args);
                match replaces.map(|head| numbered("slot", head)) {
                    Some(slot) => {
                        quote!(#args the_solver.replace::<#constraint>(__control, __cause, #slot, __args))
                    }
                    None => {
                        quote!(#args <__Host as __rt::Hosts<#constraint>>::call(the_solver, __control, __cause, __args))
                    }
                }
            }
            Goal::Derive(constraint, args) => {
                let args = self.arguments(*constraint, args);
                quote!(#args the_solver.derive::<#constraint>(__args);)
            }
            Goal::Unify(a, b) => {
                let (a, b) = (terms::term(self, a), terms::term(self, b));
                quote!(let __sides = (#a, #b); the_solver.unify(__control, __cause, __sides.0, __sides.1))
            }
            Goal::Post(formula) => {
                let formula = terms::formula(self, formula);
                quote!(let __formula = #formula; the_solver.post(__control, __cause, &__formula))
            }
            Goal::Label(term) => {
                let term = terms::term(self, term);
                quote!(let __term = #term; the_solver.label(__control, __cause, &__term))
            }
            Goal::Fresh(variables) => {
                let owners = variables.iter().map(|id| self.own(*id));
                quote!(#(let #owners = the_solver.core.fresh();)*)
            }
            Goal::Let(binding) => {
                let value = typed(&self.code(&binding.value), binding.ty.as_ref());
                let (matched, owners, fail) = (
                    self.matched_values(&binding.pattern, &value),
                    self.owners(&binding.pattern),
                    fail(),
                );
                quote!(let __matched = #matched; let __rt::Some(#owners) = __matched else { return #fail; };)
            }
            Goal::Statements(code) if code.has_value() => {
                let statements = self.code(code);
                quote_spanned!(code.span()=> __rt::Dropped(&#statements).chr_warning();)
            }
            Goal::Statements(code) => {
                let statements = self.code(code);
                quote!(#statements;)
            }
            Goal::WarnUnlessTerm(span, variables) => {
                let kinds = variables.iter().map(|id| self.site.reference(*id)).fold(
                    quote!(__rt::Operands(__rt::Plain)),
                    |before, value| quote!(__rt::Named(#value).after(#before)),
                );
                quote_spanned!(*span=> #kinds.chr_warning();)
            }
            _ => {
                let fail = fail();
                quote!(if true { return #fail; })
            }
        }
    }

    /// Statements that leave the arguments in `__args`.
    pub fn arguments(&mut self, constraint: ConstraintId, args: &[Arg]) -> TokenStream {
        let declared = &self.emitter.program.constraints[&constraint];
        // Making a term may change the solver, which the Rust arguments may be borrowing.
        let (mut statements, mut values) =
            (TokenStream::new(), vec![TokenStream::new(); args.len()]);
        for (arg, value) in args.iter().zip(&mut values) {
            if let Arg::Term(term) = arg {
                let (term, name) = (terms::term(self, term), self.temporary("term"));
                statements.extend(quote!(let #name = #term;));
                *value = quote!(#name);
            }
        }
        for ((arg, value), parameter) in args.iter().zip(&mut values).zip(&declared.parameters) {
            if let Arg::Rust(code) = arg {
                *value = code.translate_argument(self.reach(code.variables()), parameter.may_nest);
            }
        }
        let ty = self.emitter.args_type(constraint);
        let notice = (declared.may_nest() && !declared.is_derived && self.can_nest_terms())
            .then(|| quote!(the_solver.core.notice(&__args);));
        quote!(#statements let __args = <#ty>::new((#(#values,)*)); #notice)
    }

    /// The value of a state, which is also a pattern for it if `is_pattern`.
    fn state(&mut self, variables: &VarSet, is_pattern: bool) -> TokenStream {
        if variables.is_empty() {
            return quote!(());
        }
        let locals: Vec<_> = variables.iter().map(|id| self.local(*id)).collect();
        let all = if is_pattern {
            self.own_all(variables)
        } else {
            quote!((#(#locals,)*))
        };
        quote!(__rt::Passed(#all))
    }

    /// `parameters` come after the solver and the control, and `wrap` goes round the block.
    fn closure(
        &mut self,
        closure: &Closure,
        parameters: &TokenStream,
        wrap: impl FnOnce(TokenStream) -> TokenStream,
    ) -> TokenStream {
        let (copies, block) = (
            self.copies(&closure.copies),
            wrap(self.block(&closure.block)),
        );
        let head = self.closure_head(&quote!(the_solver, __control, #parameters));
        quote!({ #copies #head { #block } })
    }

    /// An error about what a closure captures points at this, so it stands at the rule.
    fn closure_head(&self, parameters: &TokenStream) -> TokenStream {
        quote_spanned!(located(self.rule.span)=> move |#parameters|)
    }

    fn exit(&mut self, exit: &Exit) -> TokenStream {
        let ok = |value: TokenStream| quote!(__rt::Result::<_, __rt::Stop>::Ok(#value));
        match exit {
            Exit::Return(state) => ok(self.state(state, false)),
            Exit::Found(None) => ok(quote!(__rt::Passed(__rt::None))),
            Exit::Found(Some(finds)) => {
                let values = self.hand_over(finds, None);
                ok(quote!(__rt::Passed(__rt::Some(#values))))
            }
            Exit::Simple { goal, replaces } => self.simple(goal, *replaces),
            Exit::Done(block) => {
                let block = self.block(block);
                quote!(__rt::done({ #block }))
            }
            Exit::Loop(Simple { goal, dying }) => {
                let Goal::Call(constraint, args) = goal else {
                    return TokenStream::new();
                };
                self.site.keeps_changes = true;
                self.begin(Node::Goal(goal), dying);
                let args = self.arguments(*constraint, args);
                quote! {
                    #args
                    if the_solver.can_skip_entering(__cause, &__args) {
                        *__active = __rt::Active::new(<__Host as __rt::Hosts<#constraint>>::TABLE, __rt::Cause::untraced(__rule), __args);
                        __rt::Ok(__rt::Step::Again)
                    } else {
                        __rt::done(<__Host as __rt::Hosts<#constraint>>::call(the_solver, __control, __cause, __args))
                    }
                }
            }
            Exit::Then {
                first,
                state,
                rest,
                instead,
            } => {
                let (first, state) = (self.block(first), self.state(state, true));
                let rest = self.closure(rest, &state, |block| block);
                let Some(instead) = instead.as_ref().map(|block| self.block(block)) else {
                    return quote!(let __first = { #first }; the_solver.then(__control, __first, #rest));
                };
                quote! {
                    match { #first } {
                        __rt::Ok(#state) => { #instead }
                        __first => __rt::done(the_solver.then(__control, __first, #rest)),
                    }
                }
            }
            Exit::If {
                guard,
                is_pure,
                finds,
                then,
                otherwise,
            } => {
                let (test, owners) = (
                    self.test_in_body(guard, finds, *is_pure),
                    self.own_all(finds),
                );
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                quote!(let __matched = #test; if let __rt::Some(#owners) = __matched { #then } else { #otherwise })
            }
            Exit::Branch {
                test,
                finds,
                copies,
                then,
                otherwise,
            } => {
                let (test, copies, owners) =
                    (self.block(test), self.copies(copies), self.own_all(finds));
                let (then, otherwise) = (self.block(then), self.block(otherwise));
                let head =
                    self.closure_head(&quote!(the_solver, __control, __rt::Passed(__matched)));
                quote! {
                    let __first = { #test };
                    #copies
                    the_solver.then(__control, __first, #head {
                        if let __rt::Some(#owners) = __matched { #then } else { #otherwise }
                    })
                }
            }
            Exit::Refute(goals) => {
                // As in a body, an `absent` among these goals sets no head aside.
                let matched = std::mem::take(&mut self.matched);
                let goals = self.closure(goals, &TokenStream::new(), |block| block);
                self.matched = matched;
                quote!(the_solver.refute(__control, __cause, #goals))
            }
            _ => self.iteration(exit),
        }
    }

    fn iteration(&mut self, exit: &Exit) -> TokenStream {
        let for_item = |owners: TokenStream, otherwise: TokenStream| move |block| quote!(if let __rt::Some(#owners) = __item { #block } else { #otherwise });
        match exit {
            Exit::Search { guard, test } => {
                let (items, owners) = self.lasting_search(guard);
                let test = self.closure(
                    test,
                    &quote!(__item),
                    for_item(owners, quote!(__rt::Ok(__rt::Passed(__rt::None)))),
                );
                quote!(let __items = #items; the_solver.search(__control, __cause, __items, #test))
            }
            Exit::For {
                binding,
                dying,
                state,
                body,
            } => {
                let (items, owners) = (
                    self.items_in_body(binding, dying, Lasting::Cloneable),
                    self.owners(&binding.pattern),
                );
                let (value, pattern) = (self.state(state, false), self.state(state, true));
                let body = self.closure(
                    body,
                    &quote!(__item, #pattern),
                    for_item(owners, quote!(__rt::Ok(#value))),
                );
                quote!(let __items = #items; the_solver.for_each(__control, __rt::Some(__cause), __items, #value, #body))
            }
            Exit::Choose {
                binding,
                dying,
                rest,
            } => {
                let (items, owners) = (
                    self.items_in_body(binding, dying, Lasting::Apart),
                    self.owners(&binding.pattern),
                );
                let rest = self.closure(rest, &quote!(__item), for_item(owners, fail()));
                quote!(let __items = #items; the_solver.choose(__control, __cause, __items, #rest))
            }
            Exit::Either { copies, branches } => {
                let (copies, count, positions, fail) = (
                    self.copies(copies),
                    branches.len(),
                    (0..).map(number),
                    fail(),
                );
                let head = self.closure_head(&quote!(the_solver, __control, __item));
                let branches = branches.iter().map(|branch| self.block(branch));
                quote! {
                    #copies
                    the_solver.choose(__control, __cause, 0..#count, #head {
                        match __item { #(#positions => { #branches })* _ => #fail }
                    })
                }
            }
            _ => TokenStream::new(),
        }
    }
}
