#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("catalogue"), |bytes: &[u8]| anyday::fuzzing::catalogue(bytes));
