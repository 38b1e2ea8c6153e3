//! The statements that shifts and reductions run on the typed stacks.
//!
//! A push is held back until the end of a straight run of moves, so that a pop which follows it
//! takes the value from a variable.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use crate::codegen::module::Module;
use crate::codegen::rust_text::number;
use crate::codegen::slots::{Part, Source, StackId, Traffic, bounds};
use crate::collections::Map;
use crate::grammar::{
    Action, ActionId, Operand, Passing, Production, ProductionId, Step, Symbol, TerminalId,
    ValueType,
};

pub struct Moves<'a> {
    module: &'a Module<'a>,
    /// What the stacks are reached through: `stacks` or `self`.
    owner: TokenStream,
    statements: TokenStream,
    held: Vec<(StackId, Ident)>,
    variables: usize,
}

/// The variables of one reduction.
struct Frame<'a> {
    production: &'a Production,
    taken: Map<Source, Ident>,
    steps: Vec<TokenStream>,
}

impl<'a> Moves<'a> {
    pub fn new(module: &'a Module<'a>, owner: TokenStream) -> Self {
        Self { module, owner, statements: quote!(), held: Vec::new(), variables: 0 }
    }

    pub fn add(&mut self, statements: impl ToTokens) {
        statements.to_tokens(&mut self.statements);
    }

    pub fn finish(mut self) -> TokenStream {
        for (stack, variable) in std::mem::take(&mut self.held) {
            let stack: TokenStream = self.stack(stack);
            self.add(quote!(#stack.push(#variable);));
        }
        self.statements
    }

    /// As [`Self::finish`], but the top of `stack` ends up in the variable `carrier`.
    pub fn finish_carrying(mut self, stack: StackId, carrier: &Ident) -> TokenStream {
        let top: Ident = self.pop(stack);
        let assignment = (top != *carrier).then(|| quote!(#carrier = #top;));
        let statements: TokenStream = self.finish();
        quote!(#statements #assignment)
    }

    /// Takes `variable` for the top of `stack`.
    pub fn hold(&mut self, stack: StackId, variable: Ident) {
        self.held.push((stack, variable));
    }

    /// The stack of the latest value that is held back.
    pub fn last_held(&self) -> Option<StackId> {
        let mut stacks = self.held.iter().map(|&(stack, _)| stack);
        stacks.rfind(|&stack| self.module.slots.stacks.values[stack].is_some())
    }

    fn stack(&self, id: StackId) -> TokenStream {
        let (owner, field) = (&self.owner, &self.module.stack_names[id]);
        quote!(#owner.#field)
    }

    fn bind(&mut self, stem: &str, expression: &TokenStream) -> Ident {
        self.variables += 1;
        let variable: Ident = format_ident!("{stem}{}", self.variables);
        self.add(quote!(let #variable = #expression;));
        variable
    }

    fn bind_for(&mut self, stack: StackId, expression: &TokenStream) -> Ident {
        let holds_values: bool = self.module.slots.stacks.values[stack].is_some();
        self.bind(if holds_values { "value" } else { "at" }, expression)
    }

    fn push(&mut self, stack: StackId, expression: &TokenStream) {
        let variable: Option<Ident> = match expression.clone().into_iter().collect::<Vec<_>>()[..] {
            [proc_macro2::TokenTree::Ident(ref ident)] => Some(ident.clone()),
            _ => None,
        };
        let variable: Ident = variable.unwrap_or_else(|| self.bind_for(stack, expression));
        self.held.push((stack, variable));
    }

    fn held_place(&self, stack: StackId) -> Option<usize> {
        self.held.iter().rposition(|(other, _)| *other == stack)
    }

    fn pop(&mut self, stack: StackId) -> Ident {
        if let Some(place) = self.held_place(stack) {
            return self.held.remove(place).1;
        }
        let (rt, field) = (&self.module.names.runtime, self.stack(stack));
        self.bind_for(stack, &quote!(#rt::pop(&mut #field)))
    }

    fn peek(&mut self, stack: StackId) -> Ident {
        let (rt, field) = (&self.module.names.runtime, self.stack(stack));
        let held: Option<Ident> = self.held_place(stack).map(|place| self.held[place].1.clone());
        held.unwrap_or_else(|| self.bind_for(stack, &quote!(*#rt::peek(&mut #field))))
    }

    /// Pushes what is read of a terminal that is at `place`, and has `value`.
    pub fn shift(&mut self, terminal: TerminalId, value: impl Fn() -> TokenStream) {
        for (part, stack) in self.module.slots.of(Symbol::Terminal(terminal)) {
            self.push(stack, &if part == Part::Value { value() } else { position(part) });
        }
    }

    /// Pushes what is read of a terminal of the input, which carries `token`.
    pub fn shift_token(&mut self, terminal: TerminalId, token: &TokenStream) {
        let module: &Module = self.module;
        let (rt, turbofish) = (&module.names.runtime, &module.signature.turbofish);
        self.shift(terminal, || {
            let Some([_, take]) = module.extern_names.get(&terminal) else { return token.clone() };
            let soft = module.grammar.terminals.enumerate().filter(|(_, t)| t.fallback == Some(terminal));
            let others = soft.map(|(keyword, _)| &module.extern_names[&keyword][1]);
            quote!(#rt::present(#take #turbofish(#rt::present(#token)) #(.or_else(#others #turbofish))* .ok()))
        });
    }

    pub fn reduce(&mut self, id: ProductionId) {
        let production: &Production = &self.module.grammar.productions[id];
        let Traffic { pops, peek, appends_to, pushes } = self.module.slots.traffic(production);
        let mut frame = Frame { production, taken: Map::default(), steps: Vec::new() };
        for (source, stack) in pops {
            frame.taken.insert(source, self.pop(stack));
        }
        frame.taken.extend(peek.map(|(source, stack)| (source, self.peek(stack))));
        for (place, step) in production.recipe.steps.iter().enumerate() {
            let is_last: bool = place + 1 == production.recipe.steps.len();
            let result: TokenStream = match (step, appends_to.filter(|_| is_last)) {
                (Step::Append([_, item]), Some(stack)) => {
                    self.append_in_place(stack, &self.operand(item, &frame));
                    quote!(())
                }
                _ => self.step(step, &frame),
            };
            frame.steps.push(result);
        }
        for (source, stack) in pushes {
            let value: TokenStream = match source {
                Source::Computed => self.operand(&production.recipe.result, &frame),
                _ => frame.read(source),
            };
            self.push(stack, &value);
        }
    }

    fn append_in_place(&mut self, stack: StackId, item: &TokenStream) {
        let (rt, field) = (&self.module.names.runtime, self.stack(stack));
        if self.held_place(stack).is_some() {
            let list: Ident = self.pop(stack);
            self.push(stack, &quote!(#rt::appended(#list, #item)));
        } else {
            self.add(quote!(#rt::peek(&mut #field).push(#item);));
        }
    }

    fn operand(&self, operand: &Operand, frame: &Frame) -> TokenStream {
        match operand {
            Operand::Unit => quote!(()),
            Operand::Symbol(place) => frame.read(Source::Slot(*place, Part::Value)),
            Operand::Step(place) => frame.steps[*place].clone(),
            Operand::Span(range) => {
                let [start, end] =
                    bounds(range, frame.production.symbols.len()).map(|s| frame.read(s));
                let rt: &Ident = &self.module.names.runtime;
                quote!(#rt::cover(#start, #end))
            }
        }
    }

    /// Runs `step`, and returns an expression for its result.
    fn step(&mut self, step: &Step, frame: &Frame) -> TokenStream {
        let rt: &Ident = &self.module.names.runtime;
        let operands: Vec<TokenStream> =
            step.operands().iter().map(|o| self.operand(o, frame)).collect();
        let steps: &[Step] = &frame.production.recipe.steps;
        let begins = |step: &Step| match *step {
            Step::Append([Operand::Step(list), _]) if steps[list] == Step::EmptyList => Some(list),
            _ => None,
        };
        let expression: TokenStream = match step {
            Step::None => quote!(#rt::None),
            Step::EmptyList
                if steps.iter().any(|later| begins(later) == Some(frame.steps.len())) =>
            {
                return quote!();
            }
            Step::EmptyList => quote!(#rt::Vec::new()),
            Step::Append(_) if begins(step).is_some() => {
                let item: &TokenStream = &operands[1];
                quote!(#rt::begun(#item))
            }
            Step::Some(_) => quote!(#rt::Some(#(#operands)*)),
            Step::Append(_) => quote!(#rt::appended(#(#operands),*)),
            Step::Tuple(_) => quote!((#(#operands),*)),
            Step::Field(_, place) => {
                let place = number(*place);
                quote!(#(#operands)*.#place)
            }
            Step::Call(id, _) => {
                let call: TokenStream = self.call(*id, &operands);
                if self.module.grammar.actions[*id].result == ValueType::Unit {
                    self.add(quote!(#call;));
                    return quote!(());
                }
                call
            }
        };
        let variable: Ident = self.bind("value", &expression);
        quote!(#variable)
    }

    fn call(&mut self, id: ActionId, operands: &[TokenStream]) -> TokenStream {
        let module: &Module = self.module;
        let (action, name): (&Action, &Ident) =
            (&module.grammar.actions[id], &module.action_names[id]);
        let (rt, turbofish) = (&module.names.runtime, &module.signature.turbofish);
        let mut arguments: Vec<TokenStream> =
            action.context.iter().map(|&place| module.signature.passed[place].clone()).collect();
        for (parameter, operand) in action.parameters.iter().zip(operands) {
            arguments.push(match parameter.passing {
                Passing::Owned | Passing::OwnedMutable => operand.clone(),
                Passing::Borrowed => quote!(&#operand),
                Passing::BorrowedMutably => {
                    if syn::parse2::<Ident>(operand.clone())
                        .is_ok_and(|name| !name.to_string().starts_with("carried"))
                    {
                        self.add(quote!(let mut #operand = #operand;));
                    }
                    quote!(&mut #operand)
                }
            });
        }
        let call: TokenStream = quote!(#name #turbofish(#(#arguments),*));
        match operands.get(action.parameters.len()) {
            Some(span) => quote!(#call.map_err(|error| #rt::action_failed(error, #span))?),
            None => call,
        }
    }
}

impl Frame<'_> {
    /// A value that has no slot is `()`.
    fn read(&self, source: Source) -> TokenStream {
        match (source, self.taken.get(&source)) {
            (Source::Next(part), _) => position(part),
            (_, Some(variable)) => quote!(#variable),
            (_, None) => quote!(()),
        }
    }
}

fn position(part: Part) -> TokenStream {
    match part {
        Part::Before => quote!(place.before),
        Part::Start => quote!(place.start),
        Part::End | Part::Value => quote!(place.end),
    }
}
