//! Writes `proto/src/generated` from the `.proto` file. The result is committed, because compiling
//! this generator would add a fifth to every user's first build.

use prost::Message;
use std::path::Path;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let generated = root.join("src/generated");
    let files = protox::compile(["knightloop/v1/coordinator.proto"], [root.join("proto")])?;
    std::fs::write(generated.join("descriptor.bin"), files.encode_to_vec())?;
    let mut builder = tonic_prost_build::configure().type_attribute(".", "#[derive(serde::Serialize)]");
    let optional = r#"#[cfg(feature = "grpc")]"#;
    builder = builder.client_mod_attribute(".", optional).server_mod_attribute(".", optional);
    // Release 0.1.0 had these, and prost leaves them off a message that holds a list of messages.
    for message in [".knightloop.v1.Worker", ".knightloop.v1.ClaimRequest"] {
        builder = builder.type_attribute(message, "#[derive(Eq, Hash)]");
    }
    Ok(builder.out_dir(generated).compile_fds(files)?)
}
