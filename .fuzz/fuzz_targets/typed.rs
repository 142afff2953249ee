#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("typed"), |bytes: &[u8]| anyday::fuzzing::typed(bytes));
