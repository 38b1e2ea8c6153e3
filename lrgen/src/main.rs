//! The `lrgen` command.

fn main() -> std::process::ExitCode {
    lrgen::cli::main()
}
