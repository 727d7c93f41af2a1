use super::manifest::MANIFEST;
use super::*;
use crate::Snapshot;
use crate::ledger::Record;
use crate::schedule::tests::{knight, tally_of};
use rand::{Rng, SeedableRng};
use tempfile::TempDir;

fn lines() -> Vec<Line> {
    let run = knight(10);
    let record = |job| Record {
        run: run.fingerprint(),
        job,
        tally: tally_of(job, 0),
        worker: "a".into(),
        kernel: "test".into(),
        version: "1".into(),
        cpu_micros: 1,
        date: None,
        needs: 0,
        attempt: 0,
        overruled: false,
        unconfirmed: false,
    };
    [Line::Run(run)].into_iter().chain(run.plan().iter().map(|planned| Line::Result(record(planned.job)))).collect()
}

fn filled() -> TempDir {
    let directory = TempDir::new().unwrap();
    let (mut store, _) = Store::open(directory.path()).unwrap();
    lines().chunks(20).for_each(|lines| store.append(lines).unwrap());
    directory
}

/// Opens it, checks that it holds only true lines and takes the rest again, and counts the former.
fn reopen(directory: &Path) -> usize {
    let ((mut store, found), lines) = (Store::open(directory).unwrap(), lines());
    assert!(found.lines().all(|line| lines.contains(&line)));
    store.append(&lines).unwrap();
    drop(store);
    assert_eq!(Store::open(directory).unwrap().1.len(), lines.len());
    found.len()
}

fn edit(path: PathBuf, change: impl FnOnce(&mut Vec<u8>)) {
    let mut bytes = fs::read(&path).unwrap();
    change(&mut bytes);
    fs::write(path, bytes).unwrap();
}

#[test]
fn what_was_stored_is_there_on_reopening() {
    let directory = filled();
    assert_eq!(reopen(directory.path()), lines().len());
    assert!(!directory.path().join("damaged-1").exists());
}

#[test]
fn any_damage_to_the_database_loses_only_records_and_keeps_the_evidence() {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(1);
    for round in 0..24 {
        let directory = filled();
        let mut damaged = Vec::new();
        edit(directory.path().join("db/db"), |bytes| {
            let used = bytes.iter().rposition(|&byte| byte != 0).unwrap();
            let at = if round < 3 { 0 } else { rng.random_range(0..used) };
            match round % 3 {
                0 => bytes.truncate(at),
                1 => bytes[at..used.min(at + 4096)].fill(0),
                _ => bytes[at] ^= 1 << rng.random_range(0..8),
            }
            damaged.clone_from(bytes);
        });
        let salvaged = reopen(directory.path());
        assert!(round % 3 == 0 || salvaged + 20 >= lines().len(), "round {round}: {salvaged}");
        if salvaged < lines().len() {
            assert!(fs::read(directory.path().join("damaged-1/db/db")).unwrap() == damaged, "round {round}");
        }
    }
}

#[test]
fn any_one_file_may_be_missing_or_overwritten() {
    for name in [LOCK, MANIFEST, ACKNOWLEDGED, "db/conf", "db/db"] {
        for removed in [true, false] {
            let directory = filled();
            let path = directory.path().join(name);
            if removed {
                fs::remove_file(path).unwrap()
            } else {
                edit(path, |bytes| bytes.fill(b'x'))
            }
            assert_eq!(reopen(directory.path()), if name == "db/db" { 1 } else { lines().len() }, "{name}");
        }
    }
}

#[test]
fn zeros_after_the_end_and_a_leftover_snapshot_lose_nothing() {
    let directory = filled();
    edit(directory.path().join("db/db"), |bytes| bytes.extend([0; 8192]));
    fs::write(directory.path().join("db/snap.0000000000000060.generating"), "").unwrap();
    assert_eq!(reopen(directory.path()), lines().len());
}

#[test]
fn a_second_opener_is_refused_and_a_snapshot_is_not() {
    let directory = filled();
    let _first = Store::open(directory.path()).unwrap();
    assert!(matches!(Store::open(directory.path()), Err(StorageError::InUse(_))));
    let snapshot = Snapshot::read(directory.path()).unwrap();
    assert!(snapshot.is_in_use() && snapshot.ledger().len() == lines().len());
}

#[test]
fn a_store_stops_when_another_gets_past_the_lock() {
    let directory = filled();
    let (mut store, _) = Store::open(directory.path()).unwrap();
    fs::write(directory.path().join(LOCK), "someone else\n").unwrap();
    assert!(matches!(store.append(&lines()), Err(StorageError::TakenOver(_))));
}

#[test]
fn a_later_format_is_refused_and_left_alone() {
    use sha2::Digest;
    let (directory, body) = (filled(), r#""type":"state","format":2}"#);
    let later = format!("{{\"sum\":\"{:.16x}\",{body}\n", sha2::Sha256::digest(body));
    fs::write(directory.path().join(MANIFEST), &later).unwrap();
    assert!(Store::open(directory.path()).err().unwrap().to_string().contains("format 2"));
    assert_eq!(fs::read_to_string(directory.path().join(MANIFEST)).unwrap(), later);
}

#[test]
fn a_store_that_is_slow_to_open_is_waited_for_and_one_that_panics_is_damaged() {
    let slowly = || {
        std::thread::sleep(std::time::Duration::from_millis(20));
        Ok("opened")
    };
    assert_eq!(database::on_a_thread(std::time::Duration::ZERO, slowly).unwrap(), "opened");
    let error = database::on_a_thread::<()>(std::time::Duration::ZERO, || panic!("a bad page")).unwrap_err();
    assert!(!database::is_the_machines(&error));
}
