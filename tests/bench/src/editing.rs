//! The time from an edit to its messages in `lrgen lsp`, against that of `lrgen check --no-examples`.

use std::fs;
use std::io::{BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{ChildStdin, ChildStdout, Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use lsp_server::{Message, Notification, Request};
use serde_json::{Value, json};

use crate::command;
use crate::markdown::heading;
use crate::process::{Profile, in_bench, output};
use crate::settings::Settings;

struct Session {
    input: ChildStdin,
    output: BufReader<ChildStdout>,
    uri: String,
}

impl Session {
    fn notify(&mut self, method: &str, params: &Value) -> Result<()> {
        Message::from(Notification::new(method.to_owned(), params)).write(&mut self.input)?;
        Ok(self.input.flush()?)
    }

    fn receive(&mut self) -> Result<Message> {
        Message::read(&mut self.output)?.context("the server has ended")
    }

    fn request(&mut self, method: &str, params: &Value) -> Result<Value> {
        Message::from(Request::new(0.into(), method.to_owned(), params)).write(&mut self.input)?;
        loop {
            if let Message::Response(response) = self.receive()? {
                return response.response_result.ok().context("the server has refused");
            }
        }
    }

    /// Puts a blank at the start of the file. The grammar stays sound, so every phase runs.
    fn edit(&mut self, version: usize) -> Result<()> {
        let start: Value = json!({ "line": 0, "character": 0 });
        let change: Value = json!({ "range": { "start": start, "end": start }, "text": " " });
        let file: Value = json!({ "uri": self.uri, "version": version });
        self.notify(
            "textDocument/didChange",
            &json!({ "textDocument": file, "contentChanges": [change] }),
        )
    }

    fn await_messages(&mut self, version: usize) -> Result<()> {
        loop {
            if let Message::Notification(Notification { params, .. }) = self.receive()?
                && params["version"] == version
            {
                let mut messages = params["diagnostics"].as_array().into_iter().flatten();
                ensure!(messages.all(|message| message["severity"] != 1), "the grammar has errors");
                return Ok(());
            }
        }
    }
}

pub fn run(settings: &Settings) -> Result<()> {
    let (lrgen, folder): (PathBuf, _) = (command::build(Profile::Release)?, tempfile::tempdir()?);
    let postgres: PathBuf = folder.path().join("postgres.lr");
    fs::write(
        &postgres,
        output(Command::new(&lrgen).arg("import").arg(settings.grammar("postgres.y")?))?,
    )?;
    let python: PathBuf =
        in_bench("../../lrgen/examples/python-example/python.lr").canonicalize()?;
    heading(
        "editing",
        &["`check`, ms", "edit to messages, ms", "ratio", "hover after an edit, ms"],
    );
    for (name, path) in [("Python", python), ("PostgreSQL", postgres)] {
        let [check, messages, hover] = medians(&lrgen, &path, settings.full_or_small(41, 3))?;
        println!("| {name} | {check:.0} | {messages:.0} | {:.2} | {hover:.0} |", messages / check);
    }
    Ok(())
}

/// The milliseconds of a check, of an edit, and of a hover while the analysis runs. They take turns.
fn medians(lrgen: &Path, grammar: &Path, rounds: usize) -> Result<[f64; 3]> {
    let mut server =
        Command::new(lrgen).arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
    let (input, reader) = server.stdin.take().zip(server.stdout.take()).context("no pipes")?;
    let uri: String = format!("file://{}", grammar.display());
    let mut session = Session { input, output: BufReader::new(reader), uri: uri.clone() };
    let text: String = fs::read_to_string(grammar)?;
    session.request("initialize", &json!({ "capabilities": {} }))?;
    session.notify(
        "textDocument/didOpen",
        &json!({ "textDocument": { "uri": uri, "version": 0, "text": text } }),
    )?;
    session.await_messages(0)?;
    let line: usize =
        text.lines().position(|line| line.starts_with("pub rule ")).context("no rule")?;
    let place: Value =
        json!({ "textDocument": { "uri": uri }, "position": { "line": line, "character": 10 } });

    let mut times: [Vec<f64>; 3] = Default::default();
    for round in 0..rounds {
        let mut start = Instant::now();
        let mut lap = |index: usize| {
            times[index].push(
                1000.0 * std::mem::replace(&mut start, Instant::now()).elapsed().as_secs_f64(),
            );
        };
        session.edit(2 * round + 1)?;
        ensure!(
            session.request("textDocument/hover", &place)?.to_string().contains("FIRST"),
            "no sets"
        );
        lap(2);
        // This edit cancels the analysis of the last, as in typing.
        session.edit(2 * round + 2)?;
        session.await_messages(2 * round + 2)?;
        lap(1);
        output(Command::new(lrgen).args(["check", "--no-examples"]).arg(grammar))?;
        lap(0);
    }
    drop(session);
    server.wait()?;
    Ok(times.map(|mut all| {
        all.sort_by(f64::total_cmp);
        all[rounds / 2]
    }))
}
