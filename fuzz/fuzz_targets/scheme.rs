#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| alg::fuzzing::scheme(bytes));
