//! The token and TLS.

use crate::K8;
use crate::sandbox::Sandbox;

const TOKEN: &str = "correct-horse-battery";

#[test]
fn a_wrong_token_fails_at_once_and_the_right_one_is_never_logged() {
    let sandbox = Sandbox::new();
    sandbox.write("token", format!("{TOKEN}\r\n"));
    sandbox.write("wrong", &TOKEN[1..]);
    let mut coordinator =
        sandbox.shell("RUST_LOG=trace exec $K coordinator 8 --state s --listen 127.0.0.1:0 --token-file token");
    let url = coordinator.url();
    for command in
        ["worker --give-up 0", "worker --give-up 0 --token-file wrong", "status", "status --watch --token-file wrong"]
    {
        sandbox.run(&format!("{command} {url}")).fails(1, "token");
    }
    let worker = sandbox.shell(&format!("KNIGHTLOOP_TOKEN={TOKEN} RUST_LOG=trace $K worker {url}")).wait();
    let coordinator = coordinator.wait();
    assert!(
        [&worker, &coordinator].iter().all(|ended| ended.stderr.contains("TRACE") && !ended.stderr.contains(TOKEN))
    );
    assert_eq!([worker.output(), coordinator.output()], ["", K8]);
}

#[test]
fn tls_is_verified_and_never_falls_back_to_plain_text() {
    let sandbox = Sandbox::new();
    for name in ["ours", "other"] {
        let made = rcgen::generate_simple_self_signed(["127.0.0.1".into()]).unwrap();
        sandbox.write(&format!("{name}.pem"), made.cert.pem());
        sandbox.write(&format!("{name}.key"), made.signing_key.serialize_pem());
    }
    sandbox.run("coordinator 8 --state s --tls-cert ours.pem --tls-key other.key").fails(2, "together");
    let (_plain, plain_url) = sandbox.coordinator("8 --state plain");
    sandbox.write("address", &plain_url);
    for target in [plain_url.as_str(), "--address-file address"] {
        sandbox.run(&format!("worker {target} --tls-ca ours.pem")).fails(2, "plain text");
    }
    sandbox.run(&format!("worker {} --tls-ca ours.pem", plain_url.trim_start_matches("http://"))).fails(1, "TLS");
    assert_eq!(sandbox.status(&plain_url)["done"], 0);

    let (coordinator, url) = sandbox.coordinator("8 --state s --tls-cert ours.pem --tls-key ours.key");
    sandbox.run(&format!("worker {url} --tls-ca other.pem")).fails(1, "certificate");
    sandbox.run(&format!("status {}", url.replace("https", "http"))).fails(1, "cannot get");
    sandbox.output(&format!("worker {url} --tls-ca ours.pem"));
    assert_eq!(coordinator.wait().output(), K8);
}
