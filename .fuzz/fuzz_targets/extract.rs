#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("extract"), |bytes: &[u8]| anyday::fuzzing::extract(bytes));
