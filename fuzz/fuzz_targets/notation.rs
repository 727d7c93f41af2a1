//! Any text gives cycles whose minimal sequences read back, or errors that are safe to print.
#![no_main]

use knightloop_shared::Leaper;
use knightloop_shared::notation::{Input, Reader, parse};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (input, leaper) in [(Input::Auto, Leaper::KNIGHT), (Input::Grid, Leaper::KNIGHT), (Input::Lines, Leaper::WAZIR)]
    {
        let (mut reader, mut found) = (Reader::new(input, leaper, None), Vec::new());
        text.lines().for_each(|line| reader.read_line(line, &mut found));
        reader.finish(&mut found);
        for parsed in found {
            match parsed.cycle {
                Ok(cycle) => {
                    let numbers: Vec<String> = cycle.minimal().numbers().iter().map(u64::to_string).collect();
                    assert_eq!(parse(&numbers.join(" "), leaper, None), Ok(cycle.minimal()));
                }
                Err(error) => assert!(!error.to_string().contains(char::is_control)),
            }
        }
    }
});
