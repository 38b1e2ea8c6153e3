//! A reduction as statements, and as a function of its own.
//!
//! Each has its own function so that a parse pays only for the alternatives that it uses. In one
//! large `match`, the temporaries of all the actions would add up to a frame of hundreds of
//! kilobytes, which every reduction would have to set up.

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::lending::with_texts;
use crate::collections::{Id, Map, Set};
use crate::compile::machine::{Output, Reduction, ReductionId, StackId};
use crate::emit::module::Module;
use crate::emit::rust_text::{comment, number};
use crate::emit::signature::{SOURCE, Signature};
use crate::grammar::{Action, ActionId, Operand, Passing, Step, ValueType};

/// Expressions for what a reduction works on.
pub struct Access {
    /// The struct of typed stacks.
    pub values: TokenStream,
    /// A reference to the stack of states.
    pub stack: TokenStream,
}

impl Access {
    /// A mutable reference to one of the typed stacks.
    pub fn typed_stack(&self, module: &Module, stack: StackId) -> TokenStream {
        let (values, field) = (&self.values, &module.stack_names[stack]);
        quote!(&mut #values.#field)
    }
}

/// A block that makes a reduction, and has the value that is to be pushed, if there is one. What it
/// has not passed on is dropped at its end. `top` is a variable that stands in for the first pop.
pub fn block(
    module: &Module,
    id: ReductionId,
    access: &Access,
    mut top: Option<Ident>,
) -> TokenStream {
    let (rt, reduction): (&Ident, &Reduction) =
        (&module.names.runtime, &module.machine.reductions[id]);
    let mut writer = Writer {
        module,
        id,
        reduction,
        access,
        statements: quote!(),
        mutable: reduction
            .steps
            .iter()
            .flat_map(|step| borrowed_mutably(module, step))
            .collect::<Vec<_>>(),
        variables: Map::default(),
    };
    for &(index, stack) in &reduction.pops {
        let stack: TokenStream = access.typed_stack(module, stack);
        let value = top.take().map_or_else(|| quote!(#rt::pop(#stack)), |top| quote!(#top));
        writer.bind(Operand::Symbol(index), &value);
    }
    for (index, step) in reduction.steps.iter().enumerate() {
        let Some(value) = writer.step(index, step) else { continue };
        let is_result: bool =
            matches!(reduction.output, Output::Push(Operand::Step(result), _) if result == index);
        if is_result && index + 1 == reduction.steps.len() {
            let statements: TokenStream = writer.statements;
            return quote!({ #statements #value });
        }
        writer.bind(Operand::Step(index), &value);
    }
    let last: TokenStream = match &reduction.output {
        Output::None => quote!(),
        Output::Push(value, _) => writer.operand(value),
        Output::Append(item, stack) => {
            let (lists, item) = (access.typed_stack(module, *stack), writer.operand(item));
            quote!(#rt::append(#lists, #item);)
        }
    };
    let statements: TokenStream = writer.statements;
    quote!({ #statements #last })
}

/// The function of each reduction, and the one that calls that of a production.
pub fn functions(module: &Module) -> TokenStream {
    let Signature { generics, where_clause, turbofish, private, lent, .. } = &module.signature;
    let (grammar, machine, names) = (module.grammar, &module.machine, &module.names);
    let (rt, reduce, idle) = (&names.runtime, &names.reduce, &names.idle);
    let (values, result) = (module.values_type(), module.result_type(&quote!(())));
    let header = |name: &Ident, more: TokenStream| {
        quote! {
            fn #name #generics(values: &mut #values, stack: &#rt::Stack, #more #private) -> #result
            #where_clause
        }
    };

    let access = Access { values: quote!(values), stack: quote!(stack) };
    let (mut functions, mut written): (TokenStream, Set<_>) = Default::default();
    for (production, id) in machine.reduction_of.enumerate() {
        let Some(id) = id.filter(|&id| written.insert(id)) else { continue };
        let block: TokenStream = block(module, id, &access, None);
        let body: TokenStream = if let Output::Push(_, stack) = machine.reductions[id].output {
            let stack: TokenStream = access.typed_stack(module, stack);
            quote!(let value = #block; #rt::push(#stack, value);)
        } else {
            block
        };
        let text: TokenStream = comment(&grammar.describe(production, None));
        let header: TokenStream = header(&module.reduction_names[id], quote!());
        functions.extend(quote!(#text #header { #body #rt::Ok(()) }));
    }

    let callees =
        machine.reduction_of.iter().map(|id| id.map_or(idle, |id| &module.reduction_names[id]));
    let (idle, reduce) = (header(idle, quote!()), header(reduce, quote!(production: #rt::u16,)));
    quote! {
        #[inline(always)]
        #reduce {
            let functions = &[#(#callees #turbofish),*];
            functions[production as #rt::usize](values, stack, #(#lent),*)
        }

        #idle { #rt::Ok(()) }

        #functions
    }
}

/// The closure through which the runtime reduces. `context` is what it passes on.
pub fn reducer(module: &Module, context: &[TokenStream]) -> TokenStream {
    let (rt, reduce, turbofish) =
        (&module.names.runtime, &module.names.reduce, &module.signature.turbofish);
    quote! {
        |values: &mut _, stack: &#rt::Stack, production| {
            #reduce #turbofish(values, stack, production, #(#context),*)
        }
    }
}

fn borrowed_mutably<'a>(module: &Module, step: &'a Step) -> Vec<&'a Operand> {
    let Step::Call(id, operands) = step else { return Vec::new() };
    let arguments = module.grammar.actions[*id].parameters.iter().zip(operands);
    arguments.filter(|(p, _)| p.passing == Passing::BorrowedMutably).map(|(_, o)| o).collect()
}

struct Writer<'a> {
    module: &'a Module<'a>,
    id: ReductionId,
    reduction: &'a Reduction,
    access: &'a Access,
    statements: TokenStream,
    mutable: Vec<&'a Operand>,
    variables: Map<Operand, Ident>,
}

impl Writer<'_> {
    fn bind(&mut self, operand: Operand, value: &TokenStream) {
        let variable: Ident = self.module.variables.numbered("value", self.variables.len() + 1);
        let mutability = self.mutable.contains(&&operand).then(|| quote!(mut));
        self.statements.extend(quote!(let #mutability #variable = #value;));
        self.variables.insert(operand, variable);
    }

    /// What has no variable is `()`.
    fn operand(&self, operand: &Operand) -> TokenStream {
        let (rt, stack) = (&self.module.names.runtime, &self.access.stack);
        let length: usize = self.reduction.length.unwrap_or(0);
        let span = |first: usize, last: usize| {
            let [first, last, length] = [first, last, length].map(number);
            quote!(#rt::Stack::span(#stack, #first, #last, #length))
        };
        let (start, end) = (|index: usize| span(index, length), |index: usize| span(index, index));
        match *operand {
            Operand::Span(ref range) => span(range.start, range.end),
            Operand::Start(index) => {
                let span: TokenStream = start(index);
                quote!(#span.start)
            }
            Operand::End { index, floor: Some(floor) } if index < length => {
                let (before, after): (TokenStream, TokenStream) = (end(index), start(floor));
                quote!(#rt::max(#before.end, #after.start))
            }
            Operand::End { index, .. } => {
                let span: TokenStream = end(index);
                quote!(#span.end)
            }
            _ => {
                self.variables.get(operand).map_or_else(|| quote!(()), |variable| quote!(#variable))
            }
        }
    }

    /// The empty list that `step` appends to, if it does. That list is never made.
    fn begun_list(&self, step: &Step) -> Option<usize> {
        let Step::Append([Operand::Step(list), _]) = *step else { return None };
        (self.reduction.steps[list] == Step::EmptyList).then_some(list)
    }

    /// An expression for the value of `step`. A step that has none is written as a statement.
    fn step(&mut self, index: usize, step: &Step) -> Option<TokenStream> {
        let (rt, steps) = (&self.module.names.runtime, &self.reduction.steps);
        let operands: Vec<TokenStream> = step.operands().iter().map(|o| self.operand(o)).collect();
        let value: TokenStream = match step {
            Step::None => quote!(#rt::None),
            Step::Some(_) => quote!(#rt::Some(#(#operands)*)),
            Step::EmptyList if steps.iter().any(|s| self.begun_list(s) == Some(index)) => {
                return None;
            }
            Step::EmptyList => quote!(#rt::Vec::new()),
            Step::Append(_) if self.begun_list(step).is_some() => {
                let item: &TokenStream = &operands[1];
                quote!(#rt::begun(#item))
            }
            Step::Append(_) => quote!(#rt::appended(#(#operands),*)),
            Step::Tuple(_) => quote!((#(#operands),*)),
            Step::Field(_, field) => {
                let field = number(*field);
                quote!(#(#operands)*.#field)
            }
            Step::Mistake(text, _) => {
                let (values, text): (&TokenStream, &str) = (&self.access.values, text);
                let call =
                    quote!(#rt::Reported::mistake(&mut #values.reported, #text, #(#operands)*));
                self.statements.extend(quote!(#call?;));
                return None;
            }
            Step::Call(id, _) => {
                let call: TokenStream = self.call(*id, &operands);
                if self.module.grammar.actions[*id].result == ValueType::Unit {
                    self.statements.extend(quote!(#call;));
                    return None;
                }
                call
            }
        };
        Some(value)
    }

    fn call(&self, id: ActionId, operands: &[TokenStream]) -> TokenStream {
        let Module { grammar, names, signature, action_names, .. } = self.module;
        let (action, name): (&Action, &Ident) = (&grammar.actions[id], &action_names[id]);
        let (rt, turbofish) = (&names.runtime, &signature.turbofish);
        let context = action.context.iter().map(|&index| signature.lent[index].clone());
        let own = action.parameters.iter().zip(operands).map(|(p, operand)| {
            let lend = |value: &TokenStream| with_texts(self.module, &p.value_type, value);
            let needs_texts: bool = self.module.is_stream && p.value_type.has_lifetime(SOURCE);
            match p.passing {
                Passing::Owned | Passing::OwnedMutable if needs_texts => lend(operand),
                Passing::Owned | Passing::OwnedMutable => operand.clone(),
                Passing::Borrowed if needs_texts => {
                    let copy: TokenStream = lend(&quote!(#rt::Clone::clone(&#operand)));
                    quote!(&#copy)
                }
                Passing::Borrowed => quote!(&#operand),
                Passing::BorrowedMutably => quote!(&mut #operand),
            }
        });
        let (Access { values, stack }, reduction) = (self.access, number(self.id.index()));
        let reported: Option<TokenStream> = action.reports.then(|| quote!(&mut #values.reported));
        let arguments = context.chain(own).chain(reported.clone());
        let mut call: TokenStream = quote!(#name #turbofish(#(#arguments),*));
        let site: TokenStream = quote!(#rt::Stack::site(#stack, #reduction));
        if let Some(reported) = reported {
            call = quote!(#rt::Reported::settle(#call, #reported, || #site)?);
        }
        match operands.get(action.parameters.len()) {
            Some(span) => quote!(#rt::blame(#call, || (#span, #site))?),
            None => call,
        }
    }
}
