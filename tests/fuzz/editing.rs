#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lrgen::reference::exercise_editing(bytes));
