#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("scenario"), |bytes: &[u8]| anyday::fuzzing::scenario(bytes));
