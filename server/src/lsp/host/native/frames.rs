//! The base protocol: headers, an empty line, and a body.

use std::io::{self, BufRead, Read, Write};

/// Room for the largest file that is analysed with every byte escaped, and more.
const LARGEST_BODY: u64 = 256 << 20;
const LONGEST_HEADER: u64 = 1 << 20;

/// The next frame's body, or an empty one if the frame is of no use. Fails at the end of input.
pub fn read(input: &mut impl BufRead) -> io::Result<Vec<u8>> {
    let length = read_headers(input)?.unwrap_or(0);
    let mut rest = input.take(length);
    let mut body = Vec::new();
    if length <= LARGEST_BODY {
        rest.read_to_end(&mut body)?;
    } else {
        io::copy(&mut rest, &mut io::sink())?;
    }
    if rest.limit() == 0 { Ok(body) } else { Err(io::ErrorKind::UnexpectedEof.into()) }
}

fn read_headers(input: &mut impl BufRead) -> io::Result<Option<u64>> {
    let (mut length, mut begun) = (None, false);
    loop {
        let mut line = Vec::new();
        if input.take(LONGEST_HEADER).read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && begun {
            return Ok(length);
        }
        begun |= !line.is_empty();
        // After a frame whose length was wrong, its remains come before the header.
        if let Some((_, digits)) = line.rsplit_once("content-length:") {
            length = digits.trim().parse().ok();
        }
    }
}

pub fn write(body: String) -> io::Result<()> {
    let mut output = io::stdout().lock();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
