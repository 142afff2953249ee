#![no_main]

libfuzzer_sys::fuzz_target!(init: anyday_fuzz::sow("timetable"), |bytes: &[u8]| anyday::fuzzing::timetable(bytes));
