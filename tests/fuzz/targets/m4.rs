#![no_main]

libfuzzer_sys::fuzz_target!(|input: &str| zlet_fuzz::dialect(zlet::Dialect::M4, input));
