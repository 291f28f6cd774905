use std::ffi::c_long;

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

/// A projection makes millions of small tables, on which the system's allocator spends a fifth of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// mimalloc's `mi_option_purge_delay`, which its crate has no name for.
const PURGE_DELAY: mi_option_t = 15;
/// With mimalloc's own short delay, a large run gives back the memory of its inputs, only to ask for as much again.
const MILLISECONDS_IN_A_RUN: c_long = 60_000;
/// Long enough for a changed scenario in the app to reuse the last one's memory.
const MILLISECONDS_OTHERWISE: c_long = 1_000;

fn main() -> std::process::ExitCode {
    let is_run = std::env::args_os().nth(1).is_some_and(|command| command == "run");
    let delay = if is_run { MILLISECONDS_IN_A_RUN } else { MILLISECONDS_OTHERWISE };
    // SAFETY: options must not be set while another thread runs, and none has started.
    unsafe { mi_option_set_default(PURGE_DELAY, delay) };
    kohorta::cli::main()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A new mimalloc may number its options differently.
    #[test]
    fn the_option_is_the_one_whose_default_is_ten_milliseconds() {
        // SAFETY: nothing sets options in this test program.
        assert_eq!(unsafe { libmimalloc_sys::mi_option_get(PURGE_DELAY) }, 10);
    }
}
