//! The token, and how to reach a coordinator.

use crate::failure::Failure;
use knightloop_proto::Token;
use knightloop_worker::{Address, AddressError, Remote};
use std::io::Read;
use std::path::{Path, PathBuf};

const TOKEN_VARIABLE: &str = "KNIGHTLOOP_TOKEN";

/// A token never comes as an argument, which other users of the machine can read.
#[derive(clap::Args)]
pub struct TokenFile {
    /// A file that holds the token [default: the variable KNIGHTLOOP_TOKEN]
    #[arg(long, value_name = "F")]
    token_file: Option<PathBuf>,
}

impl TokenFile {
    pub fn token(&self) -> Result<Option<Token>, Failure> {
        let (text, source) = match (&self.token_file, std::env::var_os(TOKEN_VARIABLE)) {
            (Some(path), _) => (String::from_utf8_lossy(&read_small(path)?).into_owned(), format!("{path:?}")),
            (None, Some(text)) if !text.is_empty() => (text.to_string_lossy().into_owned(), TOKEN_VARIABLE.into()),
            (None, _) => return Ok(None),
        };
        text.parse().map(Some).map_err(|error| Failure::BadInput(format!("{source} holds no token: {error}")))
    }
}

/// Reads a token, a key or certificates: at most a megabyte, whatever the path names.
pub fn read_small(path: &Path) -> Result<Vec<u8>, Failure> {
    let mut bytes = Vec::new();
    let read = std::fs::File::open(path).and_then(|file| file.take(1 << 20).read_to_end(&mut bytes));
    read.map_err(Failure::path("read", path))?;
    Ok(bytes)
}

#[derive(clap::Args)]
pub struct Connection {
    /// The coordinator: http://HOST:PORT, https://HOST:PORT or HOST:PORT
    #[arg(value_name = "URL", group = "source")]
    url: Option<String>,
    /// A file that holds the coordinator's URL, read again at each reconnection
    #[arg(long, value_name = "F", group = "source")]
    address_file: Option<PathBuf>,
    #[command(flatten)]
    token: TokenFile,
    /// Speak only TLS, and trust only the authority in this PEM file
    #[arg(long, value_name = "F")]
    tls_ca: Option<PathBuf>,
}

impl Connection {
    pub fn remote(&self) -> Result<Remote, Failure> {
        let address =
            self.address_file.clone().map_or_else(|| Address::Url(self.url.clone().unwrap_or_default()), Address::File);
        let authority = self.tls_ca.as_deref().map(read_small).transpose()?;
        Remote::new(address, self.token.token()?.as_ref(), authority.as_deref()).map_err(|error| match error {
            AddressError::PlainText(_) | AddressError::Tls(_) if authority.is_some() => {
                Failure::BadInput(format!("--tls-ca: {error}"))
            }
            other => other.into(),
        })
    }
}
