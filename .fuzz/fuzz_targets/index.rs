#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("index"), |bytes: &[u8]| anyday::fuzzing::index(bytes));
