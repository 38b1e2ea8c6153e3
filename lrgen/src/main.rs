//! The `lrgen` command.

fn main() -> std::process::ExitCode {
    lrgen::tools::cli::main()
}
