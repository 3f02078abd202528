//! Reading and writing grammar files, in the encodings that editors save them in.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use grammar_analysis::Analysis;

/// Reading stops here. Even as UTF-16, so many bytes make a text that is past the size limit.
const MOST_BYTES: usize = 2 * Analysis::LARGEST_TEXT + 8;

/// A file's text, and what it takes to write it back the way it was stored.
pub struct SourceFile {
    /// Without the byte-order mark, and with its line ends as they are.
    pub text: Arc<str>,
    path: PathBuf,
    encoding: &'static Encoding,
    has_byte_order_mark: bool,
    /// Every byte was read and could be decoded.
    is_intact: bool,
}

/// Whether `path` stands for standard input.
pub fn is_stdin(path: impl AsRef<Path>) -> bool {
    path.as_ref() == Path::new("-")
}

/// Reads a file, or standard input for `-`. Bytes that cannot be decoded become U+FFFD.
pub fn read(path: impl AsRef<Path>) -> io::Result<SourceFile> {
    let path = path.as_ref();
    let mut bytes = Vec::new();
    if is_stdin(path) {
        io::stdin().take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    } else {
        let file = File::open(path)?;
        bytes.reserve(file.metadata()?.len().min(MOST_BYTES as u64) as usize);
        file.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
    }
    let (encoding, mark) = Encoding::for_bom(&bytes).unwrap_or_else(|| (guess_encoding(&bytes), 0));
    let is_whole = bytes.len() < MOST_BYTES;
    let (text, is_damaged) = match String::from_utf8(bytes) {
        Ok(text) if encoding == UTF_8 && mark == 0 => (text, false),
        other => {
            let bytes = other.map_or_else(|error| error.into_bytes(), String::into_bytes);
            let (text, is_damaged) = encoding.decode_without_bom_handling(&bytes[mark..]);
            (text.into_owned(), is_damaged)
        }
    };
    Ok(SourceFile {
        text: text.into(),
        path: path.to_owned(),
        encoding,
        has_byte_order_mark: mark > 0,
        is_intact: !is_damaged && is_whole,
    })
}

fn guess_encoding(bytes: &[u8]) -> &'static Encoding {
    // In UTF-16, half of each space, line end and Latin letter is zero.
    let units = bytes[..bytes.len().min(4096)].chunks_exact(2);
    let [even, odd] = [0, 1].map(|half| units.clone().filter(|unit| unit[half] == 0).count());
    if even.abs_diff(odd) > units.len() / 8 {
        return if odd > even { UTF_16LE } else { UTF_16BE };
    }
    if str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    // One bad byte must not turn every `→` into `â†’`.
    let (mut valid, mut invalid) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        invalid += usize::from(!chunk.invalid().is_empty());
    }
    if valid >= invalid { UTF_8 } else { WINDOWS_1252 }
}

impl SourceFile {
    /// A warning, if the file is not Unicode and its words do not look like those of Windows-1252.
    pub fn doubt(&self) -> Option<&'static str> {
        // Western languages seldom have three accented letters in a row, and other scripts always do.
        let mut runs = self.text.split(|c: char| c.is_ascii() || c.is_whitespace());
        (self.encoding == WINDOWS_1252 && runs.any(|run| run.chars().count() > 2)).then_some(
            "it is read as Windows-1252, but looks like another code page; save it as UTF-8",
        )
    }

    /// Replaces the file in one step, so that a failure leaves it as it was. Its encoding and
    /// permissions stay, and so does a symbolic link to it.
    pub fn write(&self, text: &str) -> io::Result<()> {
        let bytes = self.encode(text)?;
        if is_stdin(&self.path) {
            return Err(io::Error::other("standard input is no file"));
        }
        let target = fs::canonicalize(&self.path)?;
        let metadata = fs::metadata(&target)?;
        if !metadata.is_file() {
            return Err(io::Error::other("it is not a regular file"));
        }
        if metadata.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        let mut new = tempfile::NamedTempFile::new_in(target.parent().unwrap_or(&target))?;
        new.write_all(&bytes)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only some users may give a file away. For the others it becomes their own.
            let _ = fchown(&new, Some(metadata.uid()), Some(metadata.gid()));
        }
        new.as_file().set_permissions(metadata.permissions())?;
        new.as_file().sync_all()?;
        new.persist(&target)?;
        Ok(())
    }

    pub fn is_utf16(&self) -> bool {
        [UTF_16LE, UTF_16BE].contains(&self.encoding)
    }

    /// Empty if the file has none.
    pub fn byte_order_mark(&self) -> &'static str {
        if self.has_byte_order_mark { "\u{feff}" } else { "" }
    }

    /// `text` as this file would store it.
    pub fn encode(&self, text: &str) -> io::Result<Vec<u8>> {
        self.encode_part(&[self.byte_order_mark(), text].concat())
    }

    /// The same without adding a byte-order mark.
    pub fn encode_part(&self, text: &str) -> io::Result<Vec<u8>> {
        let name = self.encoding.name();
        let refuse = |reason| Err(io::Error::new(io::ErrorKind::InvalidData, reason));
        if !self.is_intact {
            return refuse(format!("some of it could not be read as {name}, and would be lost"));
        }
        if self.encoding == UTF_16LE {
            return Ok(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        } else if self.encoding == UTF_16BE {
            return Ok(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        }
        let (bytes, _, has_unmappable) = self.encoding.encode(text);
        let is_unmappable = |c: &char| self.encoding.encode(c.encode_utf8(&mut [0; 4])).2;
        match has_unmappable.then(|| text.chars().find(is_unmappable)).flatten() {
            Some(c) => {
                refuse(format!("its encoding, {name}, has no `{c}`; save it as UTF-8 first"))
            }
            None => Ok(bytes.into_owned()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stored(bytes: &[u8]) -> (tempfile::TempDir, PathBuf) {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.grammar");
        fs::write(&path, bytes).unwrap();
        (folder, path)
    }

    #[test]
    fn writing_keeps_each_encoding() {
        let encoders: [fn(&str) -> Vec<u8>; 7] = [
            |text| text.into(),
            |text| format!("\u{feff}{text}").into(),
            |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
            |text| format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_be_bytes).collect(),
            |text| text.chars().map(|c| c as u8).collect(),
        ];
        for encode in encoders {
            let (_folder, path) = stored(&encode("größe -> a\r\n"));
            let file = read(&path).unwrap();
            assert_eq!(&*file.text, "größe -> a\r\n");
            file.write("maß -> b\r\n").unwrap();
            assert_eq!(fs::read(&path).unwrap(), encode("maß -> b\r\n"));
        }
    }

    #[test]
    fn text_that_the_encoding_cannot_hold_is_refused() {
        let (_folder, path) = stored(b"\xe9 -> a");
        let error = read(&path).unwrap().write("é -> ε").unwrap_err();
        assert!(error.to_string().contains("windows-1252, has no `ε`"), "{error}");
        assert_eq!(fs::read(&path).unwrap(), b"\xe9 -> a");
    }

    #[test]
    fn another_code_page_is_doubted() {
        let doubt = |bytes: &[u8]| {
            let (_folder, path) = stored(bytes);
            read(path).unwrap().doubt()
        };
        assert!(doubt(b"\xf1\xeb\xee\xe2\xee -> a").is_some());
        assert!(doubt(b"gr\xf6\xdfe -> a").is_none());
    }

    #[test]
    fn a_damaged_file_is_read_but_not_written() {
        let (_folder, path) = stored(b"S \xe2\x86\x92 a # \xff");
        let file = read(&path).unwrap();
        assert_eq!(&*file.text, "S → a # \u{fffd}");
        assert!(file.write(&file.text).is_err());
    }

    #[test]
    fn a_huge_file_is_read_only_until_it_is_past_the_limit() {
        let (_folder, path) = stored(b"\xff\xfe");
        File::options()
            .write(true)
            .open(&path)
            .unwrap()
            .set_len(8 * Analysis::LARGEST_TEXT as u64)
            .unwrap();
        let file = read(&path).unwrap();
        assert!(
            (Analysis::LARGEST_TEXT + 1..Analysis::LARGEST_TEXT + 8).contains(&file.text.len())
        );
        assert!(file.write("").is_err());
    }

    #[test]
    #[cfg(unix)]
    fn writing_keeps_links_and_permissions() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let (folder, path) = stored(b"S -> a");
        let link = folder.path().join("link.grammar");
        symlink(&path, &link).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
        read(&link).unwrap().write("S -> b").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&path).unwrap(), b"S -> b");
        assert_eq!(fs::metadata(&path).unwrap().permissions().mode() & 0o777, 0o640);

        fs::set_permissions(&path, fs::Permissions::from_mode(0o440)).unwrap();
        assert!(read(&link).unwrap().write("S -> c").is_err());
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
    }
}
