#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| offroot::fuzzing::commands(bytes));
