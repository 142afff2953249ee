#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("batch"), |bytes: &[u8]| anyday::fuzzing::batch(bytes));
