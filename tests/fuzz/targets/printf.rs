#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| zlet_fuzz::printf(input));
