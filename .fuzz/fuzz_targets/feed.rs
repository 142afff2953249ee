#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("feed"), |bytes: &[u8]| anyday::fuzzing::feed(bytes));
