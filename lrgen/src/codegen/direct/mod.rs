//! The direct back end: the automaton as code, in one function that jumps from block to block.
//!
//! 1. [`plan`] makes a block for each thing that the parser does, without the work that [`kept`]
//!    and [`chains`] find can be left out.
//! 2. [`sharing`] and [`alike`] make one block of many, and [`inlining`] joins those that are left.
//! 3. [`nesting`] puts them in loops, and [`carrying`] finds the values that can skip their stacks.
//! 4. [`flow`] writes the loops and the jumps, [`render`] the blocks, and [`machine`] their moves.

mod alike;
mod blocks;
mod carrying;
mod chains;
mod flow;
mod inlining;
mod kept;
mod machine;
mod nesting;
mod plan;
mod render;
mod sharing;

use proc_macro2::TokenStream;

use self::carrying::Carried;
use self::machine::Machine;
use self::nesting::Node;
use self::render::Writer;
use super::module::Module;

/// The body of the function that runs the parser.
pub fn code(module: &Module) -> TokenStream {
    // An error is explained by reading the text again. Where that cannot be done, or a soft keyword
    // has to ask what is acceptable, the parser keeps the very stack that the tables would.
    let keeps_all: bool = module.extern_type.is_some()
        || module.grammar.terminals.iter().any(|terminal| terminal.fallback.is_some());
    let (program, alike) =
        alike::join(module, &sharing::share(module, plan::plan(module, keeps_all)));
    let program = inlining::inline(&sharing::share(module, program));
    let nodes: Vec<Node> = nesting::nest(&program);
    let (machine, carried) =
        (Machine::new(module, alike, keeps_all), Carried::new(module, &program, &nodes));
    let writer = Writer { module, program: &program, machine, carried };
    writer.function(&flow::statements(&writer, &nodes))
}
