//! The `zlet` command. It uses only the library's public API.

mod cli;
mod repl;

fn main() -> std::process::ExitCode {
    cli::main().into()
}
