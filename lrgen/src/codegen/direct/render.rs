//! Writes the blocks of a direct parser as Rust.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::blocks::{Block, Exit, Label, Move, Program, Switch};
use crate::automaton::StateId;
use crate::codegen::engine::Moves;
use crate::codegen::module::Module;
use crate::codegen::rust_text::{comment, number};
use crate::collections::Id;
use crate::grammar::{ProductionId, Symbol};

/// The enum of labels, and the body of the function that runs the parser.
pub fn render(module: &Module, program: &Program, keeps_all: bool) -> (TokenStream, TokenStream) {
    let has_positions: bool =
        module.grammar.productions.iter().any(|production| production.recipe.reads_spans());
    let writer = Writer { module, keeps_all, has_positions };
    let (rt, name, tables) = (&module.names.runtime, &module.names.label, &module.names.tables);
    let variants: Vec<Ident> = program.blocks.keys().map(|&label| variant(label)).collect();
    let arms = program.blocks.iter().map(|(&label, block)| {
        let (text, label, body) =
            (comment(&writer.describe(label)), variant(label), writer.block(block));
        quote!(#text #name::#label => #body,)
    });
    let starts = program.starts.iter().map(|&label| variant(label));

    let stacks: TokenStream = module.stacks_type();
    let place = has_positions.then(|| quote!(let mut place = #rt::Place::default();));
    let depth = module.grammar.options.max_depth.map(|_| quote!(let mut depth: usize = 0;));
    let first_token: TokenStream = writer.advance(&quote!(start));
    let (states, error): (TokenStream, TokenStream) = if keeps_all {
        (
            quote!(let mut states = #rt::StateStack::default();),
            quote!(#rt::reject(&#tables, &mut states, &mut input)),
        )
    } else {
        (
            quote!(let mut states = #rt::Vec::<u16>::new(); let mut top: u16 = 0;),
            quote!(#rt::reject_by_replay(&#tables, start, input.restarted())),
        )
    };
    let labels = quote! {
        /// Where the parser goes on.
        #[derive(Clone, Copy)]
        enum #name { #(#variants),* }
    };
    let body = quote! {
        use #rt::Input as _;
        let mut stacks: #stacks = #rt::Default::default();
        #states
        #place
        #depth
        let mut token: u16;
        #first_token
        let mut label = [#(#name::#starts),*][start as usize];
        loop {
            label = match label { #(#arms)* };
        }
        #rt::Err(#error)
    };
    (labels, body)
}

fn variant(label: Label) -> Ident {
    match label {
        Label::State(state) => format_ident!("State{}", state.0),
        Label::Shift(state) => format_ident!("Shift{}", state.0),
        Label::Reduce(production) => format_ident!("Reduce{}", production.0 + 1),
        Label::Goto(nonterminal) => format_ident!("Goto{}", nonterminal.0),
    }
}

struct Writer<'a> {
    module: &'a Module<'a>,
    keeps_all: bool,
    has_positions: bool,
}

impl Writer<'_> {
    fn describe(&self, label: Label) -> String {
        let (grammar, table) = (self.module.grammar, self.module.table);
        match label {
            Label::State(id) | Label::Shift(id) => {
                table.dfa.items.describe(table.state(id).kernel[0], grammar)
            }
            Label::Reduce(production) => grammar.describe(production, None),
            Label::Goto(nonterminal) => format!("After {}", grammar.nonterminals[nonterminal].name),
        }
    }

    /// An expression for the next label.
    fn block(&self, block: &Block) -> TokenStream {
        let (module, names) = (self.module, &self.module.names);
        let mut moves = Moves::new(module, quote!(stacks));
        for &next in &block.moves {
            match next {
                Move::Keep { state, is_shift } => moves.add(self.keep(state, is_shift)),
                Move::Forget(count) => moves.add(self.forget(count)),
                Move::Shift(target) => self.shift(target, &mut moves),
                Move::Reduce(production) => self.reduce(production, &mut moves),
            }
        }
        let (rt, name) = (&names.runtime, &names.label);
        let exit: TokenStream = match &block.exit {
            Exit::Jump(label) => {
                let label: Ident = variant(*label);
                quote!(#name::#label)
            }
            Exit::OnToken(switch) => self.switch(&quote!(token), switch, |&id| module.terminal(id)),
            Exit::OnTop(switch) => {
                let top = if self.keeps_all { quote!(states.top()) } else { quote!(top) };
                self.switch(&top, switch, |state| number(state.index()))
            }
            Exit::Accept => quote!(return #rt::Ok(stacks)),
            Exit::Reject => quote!(break),
        };
        let statements: TokenStream = moves.finish();
        if statements.is_empty() { exit } else { quote!({ #statements #exit }) }
    }

    fn switch<K, P: ToTokens>(
        &self,
        subject: &TokenStream,
        switch: &Switch<K>,
        pattern: impl Fn(&K) -> P,
    ) -> TokenStream {
        let arms = switch.arms.iter().map(|(keys, block)| {
            let (patterns, body) = (keys.iter().map(&pattern), self.block(block));
            quote!(#(#patterns)|* => #body,)
        });
        let otherwise: TokenStream = self.block(&switch.otherwise);
        quote!(match #subject { #(#arms)* _ => #otherwise, })
    }

    fn keep(&self, state: StateId, is_shift: bool) -> TokenStream {
        let state = number(state.index());
        match (self.keeps_all, is_shift) {
            (false, _) => quote!(states.push(top); top = #state;),
            (true, true) => quote!(states.push(#state);),
            (true, false) => quote!(states.push_undoably(#state);),
        }
    }

    fn forget(&self, count: usize) -> TokenStream {
        let (rt, count) = (&self.module.names.runtime, number(count));
        if self.keeps_all {
            quote!(states.pop(#count);)
        } else {
            quote!(top = #rt::pop_states(&mut states, #count);)
        }
    }

    fn shift(&self, target: StateId, moves: &mut Moves) {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        if self.module.grammar.options.max_depth.is_some() {
            moves.add(quote! {
                depth += 1;
                if depth > #tables.max_depth { return #rt::Err(#rt::too_deep(#tables.max_depth, input.span())); }
            });
        }
        if let Some(Symbol::Terminal(terminal)) = self.module.table.symbol(target) {
            moves.shift_token(terminal, &quote!(input.take()));
        }
        moves.add(self.advance(&number(target.index()).into_token_stream()));
    }

    /// Reads the token after a shift to `state`.
    fn advance(&self, state: &TokenStream) -> TokenStream {
        let (rt, tables) = (&self.module.names.runtime, &self.module.names.tables);
        let place = self.has_positions.then(|| quote!(place.advance(input.span());));
        if self.keeps_all {
            quote! {
                states.mark(#state);
                token = #rt::resolve_soft_keyword(&#tables, &states, #state, input.advance());
                #place
            }
        } else {
            quote!(token = input.advance(); #place)
        }
    }

    fn reduce(&self, production: ProductionId, moves: &mut Moves) {
        moves.reduce(production);
        if self.module.grammar.options.max_depth.is_some() {
            match self.module.grammar.productions[production].symbols.len() {
                0 => moves.add(quote!(depth += 1;)),
                1 => {}
                length => {
                    let popped = number(length - 1);
                    moves.add(quote!(depth -= #popped;));
                }
            }
        }
    }
}
