//! Generates the gRPC code with protox, so that users need no `protoc`.

use prost::Message;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=proto");
    let files = protox::compile(["knightloop/v1/coordinator.proto"], ["proto"])?;
    std::fs::write(std::path::Path::new(&std::env::var("OUT_DIR")?).join("descriptor.bin"), files.encode_to_vec())?;
    let mut builder = tonic_prost_build::configure().type_attribute(".", "#[derive(serde::Serialize)]");
    // The release had these, and prost leaves them off a message that holds a list of messages.
    for message in [".knightloop.v1.Worker", ".knightloop.v1.ClaimRequest"] {
        builder = builder.type_attribute(message, "#[derive(Eq, Hash)]");
    }
    Ok(builder.compile_fds(files)?)
}
