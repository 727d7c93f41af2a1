//! Stored results name their jobs, and shards are cut by weight. If this fails, keep the old plan
//! and give the new one a version.

use knightloop_shared::{Description, Run};
use sha2::{Digest, Sha256};

/// (length, leaper, board, equivalence, breakdown).
type Case = (u32, &'static str, &'static str, &'static str, &'static str);

const WITHOUT_A_BOARD: [Case; 7] = [
    (4, "1,2", "", "symmetry", ""),
    (18, "1,2", "", "translation", ""),
    (22, "1,3", "", "congruence", ""),
    (28, "1,2", "", "symmetry", ""),
    (32, "0,1", "", "symmetry", ""),
    (16, "1,2", "", "symmetry", "crossings"),
    (12, "1,2", "", "cells", "box"),
];
const ON_A_BOARD: [Case; 8] = [
    (36, "1,2", "6x6", "none", ""),
    (64, "1,2", "8x8", "symmetry", ""),
    (26, "1,2", "3x12", "translation", "symmetry"),
    (20, "1,2", "12x5", "none", "box"),
    (18, "1,2", "9x9", "symmetry", ""),
    (14, "2,3", "30x6", "none", "crossings"),
    (24, "0,1", "256x256", "translation", ""),
    (10, "1,2", "5x7", "cells", ""),
];

/// How many of `cases` the method serves, and a hash of their fingerprints and plans.
fn pin(method: &str, cases: &[Case]) -> String {
    let describe = |&(length, leaper, board, equivalence, by): &Case| {
        let [leaper, board, equivalence, by, method] = [leaper, board, equivalence, by, method].map(String::from);
        Description { length, leaper, board, equivalence, by, method, plan: 1 }
    };
    let runs: Vec<Run> = cases.iter().filter_map(|case| Run::try_from(&describe(case)).ok()).collect();
    let mut hash = Sha256::new();
    for run in &runs {
        hash.update(run.fingerprint().to_string());
        run.plan().iter().for_each(|planned| hash.update(format!("{} {}", planned.job, planned.weight)));
    }
    format!("{} {:.16x}", runs.len(), hash.finalize())
}

/// The hashes are those of release 0.1.0.
#[test]
fn plan_1_of_each_method_is_as_released_with_and_without_a_board() {
    let found = ["algorithm2", "algorithm1", "burnside"]
        .map(|method| [pin(method, &WITHOUT_A_BOARD), pin(method, &ON_A_BOARD)]);
    let released = [
        ["7 f0efec50767a0313", "6 633d253c9166a45c"],
        ["6 eeb81cb229f71b37", "7 109af77f4bffa62c"],
        ["5 47f237abf85558da", "0 e3b0c44298fc1c14"],
    ];
    assert_eq!(found, released);
}
