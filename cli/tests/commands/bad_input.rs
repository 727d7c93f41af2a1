//! Bad input gets one sentence that names its cause, and changes nothing.

use crate::sandbox::Sandbox;

#[test]
fn each_bad_argument_is_refused_in_one_line() {
    let sandbox = Sandbox::new();
    sandbox.write("notes", "mine\n");
    std::fs::create_dir(sandbox.path("photos")).unwrap();
    sandbox.write("photos/cat", "");
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let on_taken_port = format!("coordinator 8 --state s --listen {}", taken.local_addr().unwrap());
    let long_name = format!("worker --address-file a --name {}", "n".repeat(129));
    for (arguments, cause) in [
        ("count 7 --state s", "odd"),
        ("count -4", "from 4 to 32"),
        ("count 2", "from 4 to 32"),
        ("count 34", "too large"),
        ("count 18446744073709551624", "not a length"),
        ("count 4..4000000000", "not a length"),
        ("count eight", "not a length"),
        ("count \x1b[2J", "\\u{1b}"),
        ("count 9..5", "no even length"),
        ("count", "<K>"),
        ("count 8 --treads 2", "--threads"),
        ("count 8 --threads 0", "--threads"),
        ("count 8 --threads -1", "--threads"),
        ("count 8 --kernel gpu", "not a kernel"),
        ("count 8 --format xml", "bfile"),
        ("count 8 --leaper 2,4", "coprime"),
        ("count 8 --leaper 0,0", "coprime"),
        ("count 8 --leaper 1,9", "up to 8"),
        ("count 8 --board 0x3", "out of range"),
        ("count 8 --equivalence none", "--board"),
        ("count 16 --equivalence cells", "14"),
        ("count 8 --equivalence cells --format bfile --uncrossed", "no --uncrossed"),
        ("count 8 --method burnside --by box", "--method algorithm2"),
        ("count 8 --method burnside --by job", "--method algorithm2"),
        ("count 8 --equivalence congruence --by job", "no --by job"),
        ("count 36 --board 6x6 --method algorithm2", "--method algorithm1"),
        ("count 8 --double-check --by crossings", "--double-check"),
        ("count 8 --by box --format bfile --state s", "bfile"),
        ("count 8 --shard 0/2", "--ledger"),
        ("count 8 --shard 2/2 --ledger l", "0 to N-1"),
        ("count 8 --state photos --ledger l", "not a knightloop state directory"),
        ("count 8 --state notes", "notes"),
        ("count 8 --state notes/s", "notes/s"),
        ("count 8 --state s --ledger notes", "not a knightloop ledger"),
        ("count 8 --state s --ledger absent/l", "absent/l"),
        (&on_taken_port, "in use"),
        ("coordinator 8 --state s --listen 50051", "HOST:PORT"),
        ("coordinator 8 --state s --listen 0.0.0.0:0", "token"),
        ("coordinator 8 --state s --listen 127.0.0.1:0 --address-file absent/a", "absent/a"),
        ("coordinator 8 --state s --token-file photos/cat", "no token"),
        ("coordinator 8 --state s --tls-cert notes --tls-key notes", "PEM"),
        ("coordinator 8 --state s --lease nan", "--lease"),
        ("coordinator 8 --state s --replicas 0", "--replicas"),
        ("worker", "URL"),
        ("worker ftp://127.0.0.1:1", "not a coordinator's address"),
        ("worker --address-file a --give-up -1", "--give-up"),
        (&long_name, "128"),
        ("status --state photos", "not a knightloop state directory"),
        ("status --state absent", "absent"),
        ("ledger verify notes", "not a knightloop ledger"),
        ("ledger import --state s absent", "absent"),
        ("ledger verify notes --recompute 2", "fraction"),
        ("list 9", "odd"),
        ("list 8 --symmetry C3", "D1-axis"),
        ("classify --file absent", "absent"),
        ("classify notes", "--file"),
        ("classify --file notes", "no path"),
        ("classify --file /dev/zero", "limit"),
        ("draw a1,b3,d4,c2 --output absent/a.svg", "absent/a.svg"),
        ("draw a1,b3,d4,c3 --output notes", "not a knight's move"),
    ] {
        let said = sandbox.run(arguments).fails(2, cause);
        assert!(said.starts_with("knightloop: ") && !said.trim_end().contains(char::is_control), "{arguments}: {said}");
        assert_eq!(
            (sandbox.files(), sandbox.read("notes")),
            (vec!["notes".into(), "photos".into()], "mine\n".into()),
            "{arguments}"
        );
    }
}

#[test]
fn a_state_directory_in_use_is_refused_and_its_address_file_stays() {
    let sandbox = Sandbox::new();
    let (_first, url) = sandbox.coordinator("8 --state s --address-file s/address");
    sandbox.run("count 8 --state s").fails(2, "in use");
    sandbox.run("coordinator 8 --state s --address-file s/address --listen 127.0.0.1:0").fails(2, "in use");
    assert_eq!(sandbox.read("s/address").trim(), url);
    assert_eq!(sandbox.status("--state s")["done"], 0);
}
