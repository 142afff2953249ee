#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("realtime"), |bytes: &[u8]| anyday::fuzzing::realtime(bytes));
