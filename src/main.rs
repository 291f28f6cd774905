fn main() -> std::process::ExitCode {
    kohorta::cli::main()
}
