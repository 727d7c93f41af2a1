//! Any text gives paths whose minimal sequences read back, or errors that are safe to print.
#![no_main]

use knightloop_paths::notation::{Input, PathReader, Settings};
use knightloop_paths::{Cycle, Leaper};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (input, leaper, open, board) in [
        (Input::Auto, Leaper::KNIGHT, false, None),
        (Input::Auto, Leaper::WAZIR, true, None),
        (Input::Grid, Leaper::KNIGHT, true, "8x8".parse().ok()),
        (Input::List, Leaper::KNIGHT, true, "5x9".parse().ok()),
    ] {
        let mut plain = Settings::new(leaper);
        plain.open = open;
        let mut settings = plain;
        (settings.input, settings.board) = (input, board);
        let (mut reader, mut found) = (PathReader::new(settings), Vec::new());
        text.lines().for_each(|line| reader.read_line(line, &mut found));
        reader.finish(&mut found);
        for found in found {
            match found.placed {
                Ok(placed) => {
                    let (board, path) = placed.on_board();
                    assert!(path.cells().iter().all(|&cell| board.contains(cell)));
                    let (numbers, minimal) = if open {
                        (path.minimal().numbers(), path.minimal())
                    } else {
                        let cycle = Cycle::try_from(path).expect("it closes").minimal();
                        (cycle.numbers(), cycle.into())
                    };
                    let numbers: Vec<String> = numbers.iter().map(u64::to_string).collect();
                    assert_eq!(PathReader::parse(&numbers.join(" "), plain).map(|placed| placed.path), Ok(minimal));
                }
                Err(error) => assert!(!error.to_string().contains(char::is_control)),
            }
        }
    }
});
