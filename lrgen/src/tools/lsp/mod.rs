//! The language server.
//!
//! One thread owns all state, and answers each request at once from the concrete syntax of the files.
//! What may be slow runs on threads of its own, and comes back as an [`Event`]: the [`analysis`] of a
//! grammar after each edit, and Cargo after a save. So no request waits for either.

mod analysis;
mod client;
mod configurations;
mod document;
#[cfg(feature = "unstable-reference")]
mod exercise;
mod fixes;
mod grammars;
mod packages;
mod position;
mod problem;
mod publishing;
mod requests;
mod rustc;
mod server;
mod settings;
mod symbols;
mod transport;
mod uri;
mod workspace;

use std::any::Any;
use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;
use std::thread;

use lsp_server::Message;

#[cfg(feature = "unstable-reference")]
pub use self::exercise::exercise;
use self::problem::Problem;
use self::server::{Server, Stage};
use self::transport::Malformed;

enum Event {
    Received(Result<Message, Malformed>),
    /// The client has closed the input.
    Closed,
    /// The messages about a grammar, from the analysis that has this number.
    Analysed {
        number: u64,
        problems: Vec<Problem>,
    },
    /// What the run of Cargo that has this number said of a package.
    Checked {
        number: u64,
        outcome: rustc::Outcome,
    },
}

/// Serves until the client leaves, and says whether it asked for a shutdown first.
pub fn serve(out: &mut impl Write) -> io::Result<bool> {
    let (sender, events) = mpsc::channel::<Event>();
    let mut server = Server::new(sender.clone());
    thread::Builder::new().spawn(move || {
        while let Ok(Some(message)) = transport::read(&mut io::stdin().lock()) {
            let _ = sender.send(Event::Received(message));
        }
        let _ = sender.send(Event::Closed);
    })?;
    while let Ok(first) = events.recv() {
        // Of several edits that are waiting, only the last is worth an analysis.
        for event in std::iter::once(first).chain(events.try_iter()).collect::<Vec<Event>>() {
            if let Err(apology) = guarded(|| server.handle(event)) {
                server.show_error(&apology);
            }
            server.outbox.drain(..).try_for_each(|message| transport::write(message, out))?;
            if let Stage::Exited { was_shut_down } = server.stage {
                return Ok(was_shut_down);
            }
        }
        if let Err(apology) = guarded(|| server.catch_up()) {
            server.show_error(&apology);
        }
        server.outbox.drain(..).try_for_each(|message| transport::write(message, out))?;
        // Or this thread would keep the text of every piece of Rust that it has ever read.
        proc_macro2::extra::invalidate_current_thread_spans();
    }
    Ok(false)
}

/// Turns a panic into a message.
fn guarded<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload: Box<dyn Any + Send>| {
        let text = payload.downcast_ref::<String>().map(String::as_str);
        let reason: &str = text.or(payload.downcast_ref::<&str>().copied()).unwrap_or("a panic");
        format!("lrgen has a bug, please report it: {reason}")
    })
}

#[cfg(test)]
mod tests {
    use super::guarded;

    #[test]
    fn a_panic_becomes_a_message() {
        assert_eq!(guarded(|| 1), Ok(1));
        assert!(guarded::<()>(|| panic!("plain")).unwrap_err().ends_with("report it: plain"));
        assert!(guarded(|| Vec::<u8>::new().remove(3)).unwrap_err().contains("index (is 3)"));
    }
}
